//! Logical expressions over the statuses of a course's elements (CMI001 4.2.3), which SCORM 1.2 shares.

use super::Status;
use crate::text::{Message, excerpt, say};

const DEEPEST: usize = 40;

#[derive(Clone, Debug, PartialEq)]
pub enum Expression {
    /// With no status, true of an element that is passed or completed.
    Is(String, Option<Status>),
    Not(Box<Expression>),
    All(Vec<Expression>),
    Any(Vec<Expression>),
    AtLeast(usize, Vec<Expression>),
}

impl Expression {
    /// A blank one is true.
    pub fn parse(text: &str) -> Result<Self, Message> {
        let mut parser = Parser { rest: text.trim(), depth: 0 };
        let parsed = if parser.rest.is_empty() { Self::All(Vec::new()) } else { parser.any()? };
        if parser.rest.is_empty() { Ok(parsed) } else { Err(parser.expected(say!("expression-operator"))) }
    }

    pub fn holds(&self, status_of: &impl Fn(&str) -> Status) -> bool {
        match self {
            Self::Is(id, None) => status_of(id).is_complete(),
            // A waiver stands in for whichever good result is asked for.
            Self::Is(id, Some(wanted)) => [*wanted]
                .into_iter()
                .chain(wanted.is_complete().then_some(Status::Waived))
                .any(|status| status == status_of(id)),
            Self::Not(inner) => !inner.holds(status_of),
            Self::All(parts) => parts.iter().all(|part| part.holds(status_of)),
            Self::Any(parts) => parts.iter().any(|part| part.holds(status_of)),
            Self::AtLeast(count, parts) => parts.iter().filter(|part| part.holds(status_of)).count() >= *count,
        }
    }

    pub fn ids(&self) -> Vec<&str> {
        match self {
            Self::Is(id, _) => vec![id],
            Self::Not(inner) => inner.ids(),
            Self::All(parts) | Self::Any(parts) | Self::AtLeast(_, parts) => parts.iter().flat_map(Self::ids).collect(),
        }
    }
}

/// One function for each level of precedence, loosest first.
struct Parser<'a> {
    rest: &'a str,
    depth: usize,
}

type Parsed = Result<Expression, Message>;

impl<'a> Parser<'a> {
    fn any(&mut self) -> Parsed {
        self.joined(["|", "or"], Self::all, Expression::Any)
    }

    fn all(&mut self) -> Parsed {
        self.joined(["&", "and"], Self::term, Expression::All)
    }

    /// Hand-written manifests spell the operators out.
    fn joined(
        &mut self,
        [sign, word]: [&str; 2],
        part: fn(&mut Self) -> Parsed,
        join: fn(Vec<Expression>) -> Expression,
    ) -> Parsed {
        let mut parts = vec![part(self)?];
        while self.eat(sign) || self.eat_word(word) {
            parts.push(part(self)?);
        }
        Ok(if parts.len() == 1 { parts.remove(0) } else { join(parts) })
    }

    fn term(&mut self) -> Parsed {
        self.depth += 1;
        let term = if self.depth > DEEPEST {
            Err(say!("expression-deep", limit = DEEPEST))
        } else if self.eat("~") || self.eat_word("not") {
            Ok(Expression::Not(self.term()?.into()))
        } else if self.eat("(") {
            let inner = self.any()?;
            if self.eat(")") { Ok(inner) } else { Err(self.expected(")".into())) }
        } else if self.eat("{") {
            self.set().map(Expression::All)
        } else {
            self.element()
        };
        self.depth -= 1;
        term
    }

    fn element(&mut self) -> Parsed {
        let id = self.word().ok_or_else(|| self.expected(say!("expression-id")))?;
        match id.parse() {
            // The standard's own example 7 opens its set with a parenthesis.
            Ok(count) if self.eat("*{") || self.eat("*(") || (self.eat("*") && self.eat("{")) => {
                Ok(Expression::AtLeast(count, self.set()?))
            }
            _ if self.eat("=") => Ok(Expression::Is(id.to_owned(), Some(self.status()?))),
            _ if self.eat("<>") => Ok(Expression::Not(Expression::Is(id.to_owned(), Some(self.status()?)).into())),
            _ => Ok(Expression::Is(id.to_owned(), None)),
        }
    }

    fn set(&mut self) -> Result<Vec<Expression>, Message> {
        let mut members = vec![self.any()?];
        while self.eat(",") {
            members.push(self.any()?);
        }
        if self.eat("}") || self.eat(")") { Ok(members) } else { Err(self.expected("}".into())) }
    }

    fn status(&mut self) -> Result<Status, Message> {
        let (is_quoted, wrong) = (self.eat("\""), self.expected(say!("expression-status")));
        let status = self.word().and_then(Status::from_initial).ok_or(wrong)?;
        self.eat_word("attempted");
        if !is_quoted || self.eat("\"") { Ok(status) } else { Err(self.expected("\"".into())) }
    }

    fn eat(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    fn peek(&self) -> &'a str {
        &self.rest[..self.rest.find(|c: char| !c.is_alphanumeric() && !"_-.:".contains(c)).unwrap_or(self.rest.len())]
    }

    fn word(&mut self) -> Option<&'a str> {
        Some(self.peek()).filter(|word| !word.is_empty() && self.eat(word))
    }

    fn eat_word(&mut self, word: &str) -> bool {
        self.peek().eq_ignore_ascii_case(word) && self.word().is_some()
    }

    fn expected(&self, wanted: Message) -> Message {
        match self.rest {
            "" => say!("expression-ends", wanted = wanted),
            rest => say!("expression-unexpected", wanted = wanted, found = excerpt(rest)),
        }
    }
}
