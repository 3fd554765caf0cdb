//! What a manifest gives a unit's data model to start with.

use super::manifest::Loose;
use super::sequencing;
use crate::cmi::types;
use crate::course::{DataStore, Played, Runtime};
use crate::package::Findings;
use crate::text::xml::Element;
use crate::text::{Message, excerpt, say};

pub fn read(item: &Element, manifest: &Element, runtime: Runtime, findings: &mut Findings) -> Played {
    let mut settings = Settings { line: item.line, findings };
    let action = settings.timing("timeLimitAction", &item.text_of("timeLimitAction"), types::time_limit_action);
    let played = Played { time_limit_action: action, ..Played::new(runtime) };
    let played = match runtime {
        Runtime::Scorm2004 => settings.of_2004(item, manifest, played),
        _ => Played {
            mastery: settings.number("masteryscore", &item.text_of("masteryscore"), 0.0, 100.0),
            max_millis: settings.timing("maxtimeallowed", &item.text_of("maxtimeallowed"), types::millis),
            ..played
        },
    };
    // Tools write zero for no limit.
    Played { max_millis: played.max_millis.filter(|millis| *millis > 0), ..played }
}

struct Settings<'a> {
    line: usize,
    findings: &'a mut Findings,
}

impl Settings<'_> {
    fn of_2004(&mut self, item: &Element, manifest: &Element, played: Played) -> Played {
        let rule = |name| sequencing::rule(item, manifest, name);
        let limit = rule("limitConditions").map_or("", |limits| limits.value("attemptAbsoluteDurationLimit"));
        let primary = rule("objectives").and_then(|objectives| objectives.part("primaryObjective"));
        let ids = rule("objectives").into_iter().flat_map(Element::elements).map(|one| one.value("objectiveID"));
        Played {
            mastery: primary.and_then(|primary| self.passing_score(primary)),
            max_millis: self.timing("attemptAbsoluteDurationLimit", limit, types::millis),
            completion_threshold: item.part("completionThreshold").and_then(|element| self.threshold(element)),
            completion_set_by_content: rule("deliveryControls")
                .is_some_and(|controls| controls.flag("completionSetByContent") == Some(true)),
            objectives: ids.filter(|id| !id.is_empty()).map(str::to_owned).collect(),
            stores: item.part("data").into_iter().flat_map(|data| data.parts("map")).map(store).collect(),
            ..played
        }
    }

    /// RTE 4.2.19: there is one only if the primary objective is satisfied by measure, and then it defaults to 1.
    fn passing_score(&mut self, primary: &Element) -> Option<f64> {
        primary.flag("satisfiedByMeasure").filter(|is_measured| *is_measured)?;
        self.number("minNormalizedMeasure", &primary.text_of("minNormalizedMeasure"), -1.0, 1.0).or(Some(1.0))
    }

    /// RTE 4.2.5. The 4th edition has attributes, where the earlier ones have a number.
    fn threshold(&mut self, element: &Element) -> Option<f64> {
        if element.flag("completedByMeasure") == Some(true) {
            return self.number("minProgressMeasure", element.value("minProgressMeasure"), 0.0, 1.0).or(Some(1.0));
        }
        self.number("completionThreshold", &element.text(), 0.0, 1.0)
    }

    /// Tools that run in other locales write a decimal comma. To drop a mark would change results, so that takes leave.
    fn number(&mut self, name: &str, text: &str, low: f64, high: f64) -> Option<f64> {
        let decimal = |text: &str| types::decimal(&text.trim_end_matches('%').replace(',', "."));
        self.parse(name, text, |text| decimal(text).filter(|number| (low..=high).contains(number)), Findings::repair)
    }

    /// Only the unit acts on its time limit, so one that cannot be read does not stop the import.
    fn timing<T>(&mut self, name: &str, text: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
        self.parse(name, text, parse, Findings::mend)
    }

    fn parse<T>(
        &mut self,
        name: &str,
        text: &str,
        parse: impl Fn(&str) -> Option<T>,
        tell: fn(&mut Findings, usize, Message, Message),
    ) -> Option<T> {
        let parsed = parse(Some(text).filter(|text| !text.is_empty())?);
        if parsed.is_none() {
            let cause = say!("aicc-value", column = name, value = excerpt(text));
            tell(self.findings, self.line, cause, say!("repair-ignored"));
        }
        parsed
    }
}

fn store(map: &Element) -> DataStore {
    let allows = |name| map.flag(name) != Some(false);
    DataStore {
        id: map.value("targetID").to_owned(),
        can_read: allows("readSharedData"),
        can_write: allows("writeSharedData"),
    }
}
