//! Finds prerequisites that wait on one another, so that no learner could ever meet them.

use super::{Course, Expression, Slots, Standard, Status};

/// Each round opens at least one item, and usually all. A course that needs more is given the benefit of the doubt.
const MOST_ROUNDS: usize = 100;

impl Course {
    /// The ids of the items whose own prerequisite can never hold. A unit that a rule launches is not among them.
    pub fn deadlocks(&self) -> Vec<&str> {
        if self.standard != Standard::Aicc {
            return Vec::new();
        }
        let mut reach = Reach::new(self);
        if (0..MOST_ROUNDS).all(|_| reach.widen()) {
            return Vec::new();
        }
        let stuck = (0..self.items.len()).filter(|position| !reach.can_change[*position] && reach.waits(*position));
        stuck.map(|position| self.items[position].about.publisher_id()).collect()
    }
}

struct Reach<'a> {
    course: &'a Course,
    slots: Slots<'a>,
    prerequisites: Vec<Option<Expression>>,
    /// By slot: whether its status can be anything but "not attempted".
    can_change: Vec<bool>,
}

impl<'a> Reach<'a> {
    /// Any unit may report an objective, and a rule may set a status or force a launch.
    fn new(course: &'a Course) -> Self {
        let (slots, sequencing) = (course.slots(), &course.sequencing);
        let mut can_change: Vec<_> = (0..=slots.root()).map(|slot| slot >= course.items.len()).collect();
        let ruled = sequencing.rules.iter().flat_map(|rule| rule.next.iter().chain(&rule.then).chain([&rule.element]));
        ruled.filter_map(|id| slots.find(id)).for_each(|slot| can_change[slot] = true);
        let texts = course.items.iter().map(|item| sequencing.prerequisites.get(item.about.publisher_id()));
        let prerequisites = texts.map(|text| Expression::parse(text?).ok()).collect();
        Self { course, slots, prerequisites, can_change }
    }

    /// Marks the units that can now be opened, and the blocks around them. Returns whether any was new.
    fn widen(&mut self) -> bool {
        let (before, mut lineage) = (self.can_change.clone(), Vec::<(usize, bool)>::new());
        for (position, item) in self.course.items.iter().enumerate() {
            lineage.truncate(item.depth);
            let is_open = lineage.last().is_none_or(|(_, is_open)| *is_open) && !self.waits(position);
            lineage.push((position, is_open));
            if self.can_change[position] || (is_open && item.unit.is_some()) {
                for (at, _) in &lineage {
                    let first = self.slots.find(self.course.items[*at].about.publisher_id()).unwrap_or(*at);
                    (self.can_change[*at], self.can_change[first]) = (true, true);
                }
            }
        }
        self.can_change != before
    }

    /// Whether an item's own prerequisite is false until something changes that so far cannot.
    fn waits(&self, position: usize) -> bool {
        self.prerequisites[position].as_ref().is_some_and(|expression| {
            !self.can_be(true, expression) && expression.ids().iter().any(|id| self.is_fixed(id))
        })
    }

    fn is_fixed(&self, id: &str) -> bool {
        self.slots.find(id).is_some_and(|slot| !self.can_change[slot])
    }

    fn can_be(&self, wanted: bool, expression: &Expression) -> bool {
        let (needed, parts) = match expression {
            Expression::Is(id, _) => {
                return !self.is_fixed(id) || expression.holds(&|_| Status::NotAttempted) == wanted;
            }
            Expression::Not(inner) => return self.can_be(!wanted, inner),
            Expression::All(parts) => (parts.len(), parts),
            Expression::Any(parts) => (1, parts),
            Expression::AtLeast(count, parts) => (*count, parts),
        };
        let able = parts.iter().filter(|part| self.can_be(wanted, part)).count();
        if wanted { able >= needed } else { parts.len() - able < needed }
    }
}
