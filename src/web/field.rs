//! Labelled form controls. After a refusal each shows again what was typed, so names are unique on a page.

use maud::{Markup, Render, html};

use super::visit::Visit;
use crate::text::Message;

pub struct Field {
    name: String,
    label: String,
    hint: Option<String>,
    value: String,
    /// What the refused form held.
    typed: Option<String>,
    control: Control,
    is_required: bool,
    is_numeric: bool,
}

enum Control {
    /// Its `type`, and its `autocomplete`.
    Input(&'static str, &'static str),
    Lines,
    /// Each option's value and label.
    Select(Vec<(String, String)>),
    /// Free text, with suggestions.
    Suggested(Vec<String>),
}

impl Field {
    pub fn new(visit: &Visit, name: &str, label: Message) -> Self {
        let (label, typed) = (visit.text(&label), visit.form.get(name).map(str::to_owned));
        Self {
            name: name.to_owned(),
            label,
            hint: None,
            value: String::new(),
            typed,
            control: Control::Input("text", "off"),
            is_required: false,
            is_numeric: false,
        }
    }

    pub fn value(self, value: impl ToString) -> Self {
        Self { value: value.to_string(), ..self }
    }

    pub fn named(self, name: &str) -> Self {
        Self { name: name.to_owned(), typed: None, ..self }
    }

    pub fn hint(self, hint: String) -> Self {
        Self { hint: Some(hint), ..self }
    }

    pub fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    pub fn input(self, kind: &'static str, autocomplete: &'static str) -> Self {
        Self { control: Control::Input(kind, autocomplete), ..self }
    }

    /// A password is never sent back.
    pub fn password(self, autocomplete: &'static str) -> Self {
        self.optional_password(autocomplete).required()
    }

    pub fn optional_password(self, autocomplete: &'static str) -> Self {
        Self { typed: None, ..self }.input("password", autocomplete)
    }

    /// A phone shows its keypad.
    pub fn numeric(self) -> Self {
        Self { is_numeric: true, ..self }
    }

    pub fn lines(self) -> Self {
        Self { control: Control::Lines, ..self }
    }

    pub fn select(self, options: impl IntoIterator<Item = (impl ToString, String)>) -> Self {
        Self {
            control: Control::Select(options.into_iter().map(|(value, label)| (value.to_string(), label)).collect()),
            ..self
        }
    }

    pub fn suggest(self, suggestions: impl IntoIterator<Item: ToString>) -> Self {
        Self { control: Control::Suggested(suggestions.into_iter().map(|text| text.to_string()).collect()), ..self }
    }
}

impl Render for Field {
    fn render(&self) -> Markup {
        let Self { name, is_required, .. } = self;
        let (value, hint_id) =
            (self.typed.as_ref().unwrap_or(&self.value), self.hint.as_ref().map(|_| format!("{name}-hint")));
        html! {
            div.field {
                label for=(name) { (self.label) }
                @if let Some(hint) = &self.hint { small id=[&hint_id] { (hint) } }
                @match &self.control {
                    Control::Input(kind, autocomplete) => {
                        input id=(name) name=(name) type=(kind) value=[(*kind != "file").then_some(value)] dir="auto"
                            autocomplete=(autocomplete) inputmode=[self.is_numeric.then_some("numeric")] required[*is_required] aria-describedby=[&hint_id];
                    }
                    Control::Lines => textarea id=(name) name=(name) rows="3" dir="auto" required[*is_required] aria-describedby=[&hint_id] { (value) },
                    Control::Select(options) => select id=(name) name=(name) aria-describedby=[&hint_id] {
                        @for (option, label) in options { option value=(option) selected[option == value] { (label) } }
                    },
                    Control::Suggested(suggestions) => {
                        input id=(name) name=(name) value=(value) list={ (name) "-list" } autocomplete="off"
                            required[*is_required] aria-describedby=[&hint_id];
                        datalist id={ (name) "-list" } { @for suggestion in suggestions { option value=(suggestion) {} } }
                    }
                }
            }
        }
    }
}

/// A box that is not ticked sends nothing, so each also says that it was on the form.
pub fn checkbox(visit: &Visit, name: &str, value: &str, label: &str, is_ticked: bool) -> Markup {
    let was_sent = visit.form.all("shown").any(|shown| shown == name);
    let is_ticked = if was_sent { visit.form.all(name).any(|ticked| ticked == value) } else { is_ticked };
    html! {
        input type="hidden" name="shown" value=(name);
        label.check { input type="checkbox" name=(name) value=(value) checked[is_ticked]; span { (label) } }
    }
}
