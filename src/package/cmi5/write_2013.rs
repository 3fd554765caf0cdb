//! Writes the structure of the 2013 draft (its section 7.2).

use uuid::Uuid;

use super::AICC_NAMESPACE;
use crate::course::{About, Course, LaunchMethod, Unit};
use crate::text::xml::Element;
use crate::text::{Message, say};
use crate::xapi::Iri;

pub fn structure(course: &Course, id: Uuid, warnings: &mut Vec<Message>) -> Element {
    if id != course.derived_id() {
        warnings.push(say!("loss-course-id"));
    }
    let mut root = Element::new(AICC_NAMESPACE, "CourseStructure");
    let About { title, description, .. } = &course.about;
    let identifier = course.about.publisher_id();
    root.push(record(
        "Course",
        &[("Title", title.first()), ("Description", description.first()), ("CourseIdentifier", identifier)],
    ));
    root.push(match course.children(None)[..] {
        [only] if course.items[only].unit.is_none() => block(course, Some(only)),
        _ => {
            warnings.push(say!("loss-top-block"));
            block(course, None)
        }
    });
    root
}

fn record(name: &str, fields: &[(&str, &str)]) -> Element {
    let mut element = Element::new(AICC_NAMESPACE, name);
    fields.iter().for_each(|(name, text)| element.push_leaf(name, text));
    element
}

/// Given no position, a block that stands for the whole course.
fn block(course: &Course, position: Option<usize>) -> Element {
    let (about, objectives) =
        position.map_or((&course.about, &[][..]), |at| (&course.items[at].about, &course.items[at].objectives));
    let mut element = Element::new(AICC_NAMESPACE, "Block");
    for (rank, child) in course.children(position).into_iter().enumerate() {
        // The schema's sequence holds one member, so Title and Description come again before each.
        element.push_leaf("Title", about.title.first());
        element.push_leaf("Description", about.description.first());
        push_objectives(&mut element, course, if rank == 0 { objectives } else { &[] });
        element.push(match &course.items[child].unit {
            Some(settings) => unit(course, child, settings),
            None => block(course, Some(child)),
        });
    }
    element
}

fn unit(course: &Course, position: usize, unit: &Unit) -> Element {
    let item = &course.items[position];
    let fields = [
        ("ActivityID", item.about.publisher_id()),
        ("Title", item.about.title.first()),
        ("URL", &unit.url),
        ("LaunchParameters", unit.launch_parameters.as_deref().unwrap_or_default()),
        ("LaunchMethod", if unit.launch_method == LaunchMethod::OwnWindow { "NewWindow" } else { "ExistingWindow" }),
        ("AuthenticationMethod", if unit.oauth { "OAuth" } else { "Basic" }),
        ("EntitlementKey", unit.entitlement_key.as_deref().unwrap_or_default()),
        ("Description", item.about.description.first()),
    ];
    let mut element = record("AU", &fields);
    push_objectives(&mut element, course, &item.objectives);
    element
}

fn push_objectives(parent: &mut Element, course: &Course, ids: &[Iri]) {
    let mut list = Element::new(AICC_NAMESPACE, "Objectives");
    for objective in ids.iter().filter_map(|id| course.objectives.iter().find(|objective| objective.id == *id)) {
        let fields = [
            ("ObjectiveID", objective.publisher_id()),
            ("ObjectiveTitle", objective.title.first()),
            ("ObjectiveDescription", objective.description.first()),
        ];
        list.push(record("Objective", &fields));
    }
    if !list.children.is_empty() {
        parent.push(list);
    }
}
