//! SCORM 2004's sequencing. Its rules are kept with the course, and the import names those that are not applied.

use super::manifest::Loose;
use crate::course::About;
use crate::package::Findings;
use crate::text::xml::Element;
use crate::text::{Message, say};

const KEPT: [&str; 5] = ["sequencing", "sequencingCollection", "presentation", "completionThreshold", "data"];

pub fn keep(about: &mut About, element: &Element) {
    for kept in element.elements().filter(|child| KEPT.iter().any(|name| child.is(name))) {
        about.extensions.entry(String::new()).or_default().elements.push(kept.clone());
    }
}

/// An activity's own sequencing, and then the shared one to which it refers.
fn definitions<'a>(activity: &'a Element, manifest: &'a Element) -> impl Iterator<Item = &'a Element> {
    let own = activity.part("sequencing");
    let reference = own.map(|own| own.value("IDRef")).filter(|id| !id.is_empty());
    let shared = reference.and_then(|id| {
        manifest.part("sequencingCollection")?.parts("sequencing").find(|shared| shared.value("ID") == id)
    });
    own.into_iter().chain(shared)
}

/// A part of an activity's sequencing. Its own replaces the shared one whole (CAM 5.1.12).
pub fn rule<'a>(activity: &'a Element, manifest: &'a Element, name: &str) -> Option<&'a Element> {
    definitions(activity, manifest).find_map(|definition| definition.part(name))
}

pub fn warn_of_unapplied(manifest: &Element, organization: &Element, findings: &mut Findings) {
    let activities = organization.descendants().into_iter().filter(|element| element.part("sequencing").is_some());
    let rules = activities.flat_map(|activity| definitions(activity, manifest)).flat_map(Loose::descendants);
    let (mut kinds, mut first_line) = (Vec::new(), None);
    for (rule, kind) in rules.filter_map(|rule| Some((rule, unapplied(rule)?))) {
        first_line.get_or_insert(rule.line);
        if !kinds.contains(&kind) {
            kinds.push(kind);
        }
    }
    let listed = kinds.into_iter().reduce(|first, second| say!("condition-list", first = first, second = second));
    if let Some((line, rules)) = first_line.zip(listed) {
        findings.warn(line, say!("scorm-rules-not-applied", rules = rules));
    }
}

/// The kind of rule that an element is, if it asks for something other than what Kitbag does.
fn unapplied(rule: &Element) -> Option<Message> {
    let is = |name, wanted| rule.flag(name) == Some(wanted);
    let is_set = |name, default: f64| rule.value(name).parse().is_ok_and(|number: f64| number != default);
    let is_timed = |name| !["", "never"].contains(&rule.value(name));
    Some(match &*rule.name {
        "controlMode" if is("choice", false) || is("choiceExit", false) || is("forwardOnly", true) => {
            say!("scorm-rule-order")
        }
        "constrainedChoiceConsiderations" if is("constrainChoice", true) || is("preventActivation", true) => {
            say!("scorm-rule-order")
        }
        "preConditionRule" => say!("scorm-rule-before"),
        "postConditionRule" | "exitConditionRule" => say!("scorm-rule-after"),
        "limitConditions" if is_set("attemptLimit", 0.0) => say!("scorm-rule-attempts"),
        "rollupRules" if is("rollupObjectiveSatisfied", false) || is("rollupProgressCompletion", false) => {
            say!("scorm-rule-rollup")
        }
        "rollupRules" if is_set("objectiveMeasureWeight", 1.0) => say!("scorm-rule-weights"),
        "deliveryControls" if is("tracked", false) => say!("scorm-rule-rollup"),
        "rollupRule" | "rollupConsiderations" => say!("scorm-rule-rollup"),
        "mapInfo" => say!("scorm-rule-objectives"),
        "randomizationControls" if is_timed("randomizationTiming") || is_timed("selectionTiming") => {
            say!("scorm-rule-random")
        }
        _ => return None,
    })
}
