//! Titles and descriptions, in each language.

use maud::{Markup, html};

use crate::course::{About, Course, Text};
use crate::error::{Error, Result};
use crate::text::xml::is_xml_character;
use crate::text::{language, say, tidy};
use crate::web::field::Field;
use crate::web::visit::{Visit, t};

/// A group of fields for each language of the course, its own first, and one for a new language.
pub fn fields(visit: &Visit, course: &Course, about: &About) -> Markup {
    let mut tags: Vec<_> = about.title.0.iter().map(|(tag, _)| tag.clone()).collect();
    let others: Vec<_> = course.languages_in_use().into_iter().filter(|tag| about.title.get(tag).is_none()).collect();
    tags.extend(others);
    let group = |index: usize, tag: &str, is_new: bool| {
        let text = |text: &Text| text.get(tag).filter(|_| !is_new).unwrap_or_default().to_owned();
        html! {
            div.translation {
                (Field::new(visit, &format!("language{index}"), say!("language")).value(tag))
                (Field::new(visit, &format!("title{index}"), say!("title")).value(text(&about.title)))
                (Field::new(visit, &format!("description{index}"), say!("description")).lines().value(text(&about.description)))
            }
        }
    };
    html! {
        @for (index, tag) in tags.iter().enumerate() { (group(index, tag, false)) }
        details open[!visit.form.text(&format!("title{}", tags.len())).is_empty()] {
            summary { (t!(visit, "add-language")) }
            p.quiet { (t!(visit, "language-hint")) }
            (group(tags.len(), "", true))
        }
    }
}

pub fn read(visit: &Visit, about: &mut About) -> Result<()> {
    let (mut title, mut description) = (Text::default(), Text::default());
    for (index, tag) in (0..).map_while(|index| Some((index, visit.form.get(&format!("language{index}"))?.trim()))) {
        let words = [
            tidy(&clean(visit.form.text(&format!("title{index}")))),
            clean(visit.form.text(&format!("description{index}"))),
        ];
        for (text, words) in
            [&mut title, &mut description].into_iter().zip(words).filter(|(_, words)| !words.is_empty())
        {
            if !(tag.is_empty() || language::is_tag(tag)) || text.get(tag).is_some() {
                return Err(Error::invalid(say!("error-language", tag = tag)));
            }
            text.0.push((tag.to_owned(), words));
        }
    }
    if title.0.is_empty() {
        return Err(Error::invalid(say!("error-title-empty")));
    }
    (about.title, about.description) = (title, description);
    Ok(())
}

/// A title typed on its own, in the course's first language.
pub fn title(visit: &Visit, name: &str, course: Option<&Course>) -> Result<Text> {
    let tag = course.and_then(|course| course.about.title.0.first()).map_or(&visit.locale.tag, |(tag, _)| tag);
    let title = Text::new(tag, &tidy(&clean(visit.form.text(name))));
    if title.0.is_empty() { Err(Error::invalid(say!("error-title-empty"))) } else { Ok(title) }
}

/// Without what an exported course structure could not hold.
pub fn clean(typed: &str) -> String {
    typed.replace(|c| c == '\r' || !is_xml_character(c), "").trim().to_owned()
}
