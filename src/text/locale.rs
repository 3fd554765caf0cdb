//! The translations in `assets/locales`: one Fluent file a language.

use std::sync::{LazyLock, OnceLock};

use fluent_bundle::{FluentArgs, FluentResource, concurrent::FluentBundle};
use rust_embed::Embed;
use unic_langid::{CharacterDirection, LanguageIdentifier};

use super::{Message, language};

#[derive(Embed)]
#[folder = "assets/locales"]
struct Files;

static LOCALES: LazyLock<Vec<Locale>> = LazyLock::new(|| Files::iter().map(|name| Locale::load(&name)).collect());

pub struct Locale {
    pub tag: String,
    /// `ltr` or `rtl`, as HTML's `dir` takes it.
    pub direction: &'static str,
    /// Parsed at first use, so that a command pays for English alone.
    bundle: OnceLock<FluentBundle<FluentResource>>,
}

fn source(file_name: &str) -> String {
    String::from_utf8_lossy(&Files::get(file_name).expect("a listed file").data).into_owned()
}

impl Locale {
    fn load(file_name: &str) -> Self {
        let tag = file_name.trim_end_matches(".ftl").to_owned();
        let language: LanguageIdentifier = tag.parse().expect("a locale's file is named for its language");
        let right_to_left = language.character_direction() == CharacterDirection::RTL;
        Self { tag, direction: if right_to_left { "rtl" } else { "ltr" }, bundle: OnceLock::new() }
    }

    fn bundle(&self) -> &FluentBundle<FluentResource> {
        self.bundle.get_or_init(|| {
            let resource = FluentResource::try_new(source(&format!("{}.ftl", self.tag))).expect("valid Fluent");
            let mut bundle = FluentBundle::new_concurrent(Vec::from_iter(self.tag.parse()));
            bundle.set_use_isolating(self.direction == "rtl");
            bundle.add_resource(resource).expect("no message twice");
            bundle
        })
    }

    pub fn all() -> &'static [Self] {
        &LOCALES
    }

    pub fn english() -> &'static Self {
        LOCALES.iter().find(|locale| locale.tag == "en").expect("English is built in")
    }

    /// The best translation for someone who reads `wanted`, best first.
    pub fn choose(wanted: &[String]) -> &'static Self {
        let tags: Vec<_> = LOCALES.iter().map(|locale| locale.tag.as_str()).collect();
        language::best(&tags, wanted).map_or_else(Self::english, |index| &LOCALES[index])
    }

    pub fn render(&self, message: &Message) -> String {
        let (id, arguments) = match message {
            Message::Number(number) => return number.to_string(),
            Message::Plain(text) => return text.clone(),
            Message::Translated { id, arguments } => (id, arguments),
        };
        let Some(pattern) = self.bundle().get_message(id).and_then(|found| found.value()) else {
            return if self.tag == "en" { id.to_string() } else { Self::english().render(message) };
        };
        let mut values = FluentArgs::new();
        for (name, value) in arguments {
            match value {
                Message::Number(number) => values.set(name.as_ref(), *number),
                other => values.set(name.as_ref(), self.render(other)),
            }
        }
        self.bundle().format_pattern(pattern, Some(&values), &mut Vec::new()).into_owned()
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    /// The first string literal of each call that makes a message.
    fn ids_in(source: &str) -> impl Iterator<Item = String> {
        let calls =
            [concat!("say", "!("), concat!("(t", "!("), concat!(" t", "!("), concat!("&t", "!("), "subject: \""];
        let starts = calls.into_iter().flat_map(|call| source.match_indices(call).map(|(at, _)| at));
        starts.filter_map(|at| source[at..].split('"').nth(1)).map(str::to_owned)
    }

    #[test]
    fn the_code_and_the_english_file_have_the_same_messages() {
        let files = walkdir::WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/src")).into_iter().flatten();
        let sources = files
            .filter(|file| file.file_name() != "locale.rs")
            .filter_map(|file| std::fs::read_to_string(file.path()).ok());
        let used: BTreeSet<_> =
            sources.flat_map(|source| Vec::from_iter(ids_in(&source.replace("say!($(", "")))).collect();
        let english = source("en.ftl");
        let entries = english.lines().filter(|line| line.starts_with(char::is_alphabetic));
        let defined: BTreeSet<_> = entries.filter_map(|line| Some(line.split_once(" =")?.0.to_owned())).collect();
        assert_eq!(Vec::from_iter(used.symmetric_difference(&defined)), Vec::<&String>::new());
    }

    /// Each message's id, and the arguments that it uses.
    fn shape(source: &str) -> BTreeSet<String> {
        let (mut shape, mut id) = (BTreeSet::new(), "");
        for line in source.lines().filter(|line| !line.is_empty() && !line.starts_with('#')) {
            id =
                line.split_once(" =").map(|(id, _)| id).filter(|_| line.starts_with(char::is_alphabetic)).unwrap_or(id);
            let names = line
                .split('$')
                .skip(1)
                .filter_map(|rest| rest.split(|c: char| !c.is_alphanumeric() && c != '_').next());
            shape.extend(names.chain([""]).map(|name| format!("{id} {name}")));
        }
        shape
    }

    #[test]
    fn every_language_has_every_message_with_the_same_arguments() {
        let english = shape(&source("en.ftl"));
        for locale in Locale::all() {
            assert!(locale.bundle().has_message("language-name"));
            let own = shape(&source(&format!("{}.ftl", locale.tag)));
            assert_eq!(Vec::from_iter(own.symmetric_difference(&english)), Vec::<&String>::new(), "{}", locale.tag);
        }
    }

    #[test]
    fn numbers_choose_their_plural() {
        let units = |count: usize| Message::new("units").with("units", count).to_string();
        assert_eq!([units(1), units(2)], ["1 unit", "2 units"]);
    }
}
