//! Reads how the elements relate: the .cst, .ort, .pre and .cmp files (8.4.4 to 8.4.7).

use std::collections::{BTreeMap, HashMap, HashSet};

use super::files::Set;
use super::read::{Element, Elements, element_about};
use crate::course::{Course, Item, ROOT, Rule, Slots, Status};
use crate::error::Result;
use crate::limits::{BLOCK_DEPTH, ITEMS_IN_COURSE};
use crate::package::Findings;
use crate::text::table::{Row, Table};
use crate::text::{Message, excerpt, say};

/// Each block's members, with the line that lists them, by the block's id in capitals.
type Blocks = BTreeMap<String, Vec<(usize, String)>>;

pub fn read(set: &mut Set, course: &mut Course, elements: &Elements) -> Result<()> {
    let Some(table) = set.required_table("cst", &["block"])?.filter(|_| set.is_whole) else { return Ok(()) };
    let mut tree = Tree { findings: &mut set.findings, elements, blocks: blocks(&table), course };
    tree.build();
    let blocks = tree.blocks;
    let is_objective = |id: &String| id.starts_with('J') && !blocks.contains_key(id);
    let mut objectives: Vec<_> = elements
        .iter()
        .filter(|(id, element)| element.unit.is_none() && is_objective(id))
        .map(|(_, element)| element)
        .collect();
    objectives.sort_by_key(|element| element.line);
    course.objectives = objectives.iter().map(|element| element.about.clone()).collect();
    set.turn_to("des");
    check_developer_ids(&mut set.findings, &objectives);
    let columns = ["course_element"];
    if let Some(table) = set
        .optional_table("ort", &columns)?
        .map_or_else(|| set.optional_table("ore", &columns), |table| Ok(Some(table)))?
    {
        relationships(&mut set.findings, course, &table);
    }
    cite_listed_objectives(course, &blocks);
    let table = set.optional_table("pre", &["structure_element", "prerequisite"])?;
    let lines = table.map(|table| prerequisites(&mut set.findings, course, &table)).unwrap_or_default();
    if let Some(table) = set.optional_table("cmp", &["structure_element", "requirement"])? {
        let slots = course.slots();
        let rules =
            table.rows().filter_map(|row| rule(&slots, row).map_err(|cause| set.findings.fault(row.line, cause)).ok());
        course.sequencing.rules = rules.collect();
    }
    set.turn_to("pre");
    for id in course.deadlocks() {
        set.findings.fault(lines.get(id).copied().unwrap_or(1), say!("sequencing-deadlock", id = id));
    }
    Ok(())
}

/// A block may list an objective among its members (3.4.16), which says the same as a row of the .ort file.
fn cite_listed_objectives(course: &mut Course, blocks: &Blocks) {
    let objectives: HashMap<_, _> =
        course.objectives.iter().map(|about| (about.publisher_id().to_uppercase(), &about.id)).collect();
    for item in &mut course.items {
        let members = blocks.get(&item.about.publisher_id().to_uppercase()).into_iter().flatten();
        for objective in members.filter_map(|(_, id)| objectives.get(&id.to_uppercase())) {
            if !item.objectives.contains(objective) {
                item.objectives.push((*objective).clone());
            }
        }
    }
}

/// Units name an objective by its developer id, so two with the same one cannot be told apart (3.4.2).
fn check_developer_ids(findings: &mut Findings, objectives: &[&Element]) {
    let mut lines = HashMap::new();
    for Element { about, line, .. } in objectives {
        if let Some(first) = lines.insert(about.developer_id().to_uppercase(), *line) {
            findings.warn(*line, say!("cmi5-id-repeated", id = excerpt(about.developer_id()), first = first));
        }
    }
}

/// A block may take several rows.
fn blocks(table: &Table) -> Blocks {
    let mut blocks = Blocks::new();
    for row in table.rows() {
        blocks
            .entry(row.get("block").to_uppercase())
            .or_default()
            .extend(row.all("member").map(|id| (row.line, id.to_owned())));
    }
    blocks
}

struct Tree<'a> {
    findings: &'a mut Findings,
    elements: &'a Elements,
    blocks: Blocks,
    course: &'a mut Course,
}

impl Tree<'_> {
    fn build(&mut self) {
        let root = ROOT.to_uppercase();
        if !self.blocks.contains_key(&root) {
            return self.findings.fault(1, say!("aicc-no-root"));
        }
        self.add_members(&mut vec![root.clone()]);
        let placed: HashSet<_> =
            self.course.items.iter().map(|item| item.about.publisher_id().to_uppercase()).collect();
        for (id, members) in self.blocks.iter().filter(|(id, _)| **id != root && !placed.contains(*id)) {
            self.findings
                .fault(members.first().map_or(1, |(line, _)| *line), say!("aicc-unreachable-block", id = excerpt(id)));
        }
        // Rules may launch a unit that no block lists, and to drop it would lose content.
        let mut unplaced: Vec<_> =
            self.elements.iter().filter(|(id, element)| element.unit.is_some() && !placed.contains(*id)).collect();
        unplaced.sort_by_key(|(_, element)| element.line);
        for (_, element) in unplaced {
            self.findings.warn(1, say!("aicc-unplaced", id = element.about.publisher_id()));
            self.course.items.push(Item {
                depth: 0,
                about: element.about.clone(),
                objectives: Vec::new(),
                unit: element.unit.clone(),
            });
        }
        if self.course.units().next().is_none() {
            self.findings.fault(1, say!("gap-no-units"));
        }
    }

    /// `path` leads from the root to the block.
    fn add_members(&mut self, path: &mut Vec<String>) {
        for (line, id) in path.last().and_then(|block| self.blocks.get(block)).cloned().unwrap_or_default() {
            if self.course.items.len() > ITEMS_IN_COURSE {
                return;
            }
            if let Err(cause) = self.add(&id, path) {
                self.findings.fault(line, cause);
            }
        }
    }

    fn add(&mut self, id: &str, path: &mut Vec<String>) -> Result<(), Message> {
        let key = id.to_uppercase();
        let (element, has_members) =
            (self.elements.get(&key), self.blocks.get(&key).is_some_and(|members| !members.is_empty()));
        let unit = element.and_then(|element| element.unit.clone());
        match (&unit, has_members) {
            _ if path.contains(&key) => return Err(say!("aicc-cycle", id = id)),
            _ if path.len() > BLOCK_DEPTH => return Err(say!("error-too-deep", limit = BLOCK_DEPTH)),
            (Some(_), true) => return Err(say!("aicc-unit-as-block", id = id)),
            // An objective is no part of the outline.
            (None, false) if element.is_some() && key.starts_with('J') => return Ok(()),
            (None, false) if element.is_some() => return Err(say!("aicc-empty-element", id = id)),
            (None, false) => return Err(say!("sequencing-unknown-id", id = excerpt(id))),
            _ => {}
        }
        let about = element.map_or_else(|| element_about(self.course, id, ""), |element| element.about.clone());
        self.course.items.push(Item { depth: path.len() - 1, about, objectives: Vec::new(), unit });
        if self.course.items.len() > ITEMS_IN_COURSE {
            return Err(say!("aicc-too-many-items", limit = ITEMS_IN_COURSE));
        }
        path.push(key);
        self.add_members(path);
        path.pop();
        Ok(())
    }
}

/// An objective's row lists what it takes its status from. An item's lists its objectives.
fn relationships(findings: &mut Findings, course: &mut Course, table: &Table) {
    let (slots, items) = (course.slots(), course.items.len());
    let mut related = BTreeMap::<usize, (usize, Vec<usize>)>::new();
    for row in table.rows() {
        let mut slot = |id| slots.known(id).map_err(|cause| findings.fault(row.line, cause)).ok();
        let (element, members) = (slot(row.get("course_element")), Vec::from_iter(row.all("member").filter_map(slot)));
        element
            .into_iter()
            .for_each(|element| related.entry(element).or_insert((row.line, Vec::new())).1.extend(&members));
    }
    let is_objective = |slot: &usize| (items..slots.root()).contains(slot);
    let (mut depths, mut members, mut cited) = (HashMap::new(), BTreeMap::new(), HashMap::new());
    for (slot, (line, list)) in &related {
        let about = slots.about(*slot);
        if !is_objective(slot) {
            cited.insert(
                about.id.clone(),
                Vec::from_iter(
                    list.iter().filter(|member| is_objective(member)).map(|member| slots.about(*member).id.clone()),
                ),
            );
        } else if depth(
            *slot,
            &|slot| related.get(&slot).filter(|_| is_objective(&slot)).map(|(_, list)| &list[..]),
            &mut depths,
            0,
        ) > BLOCK_DEPTH
        {
            findings.fault(*line, say!("aicc-cycle", id = about.publisher_id()));
        } else if !list.is_empty() {
            members.insert(
                about.publisher_id().to_owned(),
                Vec::from_iter(list.iter().map(|member| name_of(&slots, *member))),
            );
        }
    }
    course.sequencing.members = members;
    course.items.iter_mut().for_each(|item| item.objectives = cited.get(&item.about.id).cloned().unwrap_or_default());
}

/// How deep an objective's members nest. A cycle counts as too deep.
fn depth<'a>(
    slot: usize,
    members: &impl Fn(usize) -> Option<&'a [usize]>,
    known: &mut HashMap<usize, usize>,
    above: usize,
) -> usize {
    if above > BLOCK_DEPTH {
        return above;
    }
    if !known.contains_key(&slot) {
        known.insert(slot, BLOCK_DEPTH + 1);
        let deepest =
            members(slot).unwrap_or_default().iter().map(|member| 1 + depth(*member, members, known, above + 1)).max();
        known.insert(slot, deepest.unwrap_or(0));
    }
    known[&slot]
}

/// An element's id as the .des file spells it.
fn name_of(slots: &Slots, slot: usize) -> String {
    if slot == slots.root() { ROOT } else { slots.about(slot).publisher_id() }.to_owned()
}

/// Returns the line of each, by its element's id.
fn prerequisites(findings: &mut Findings, course: &mut Course, table: &Table) -> HashMap<String, usize> {
    let (slots, mut found, mut lines) = (course.slots(), BTreeMap::new(), HashMap::new());
    for row in table.rows().filter(|row| !row.get("prerequisite").is_empty()) {
        let (id, text) = (row.get("structure_element"), row.get("prerequisite"));
        match fits(row).and(slots.check_prerequisite(id, text)).and(slots.known(id)) {
            Ok(slot) if found.insert(name_of(&slots, slot), text.to_owned()).is_some() => {
                findings.fault(row.line, say!("aicc-second-prerequisite", id = id))
            }
            Ok(slot) => _ = lines.insert(name_of(&slots, slot), row.line),
            Err(cause) => findings.fault(row.line, cause),
        }
    }
    course.sequencing.prerequisites = found;
    lines
}

/// To drop the end of a row would change what its expression means.
fn fits(row: Row) -> Result<(), Message> {
    if row.overflows() { Err(say!("aicc-extra-fields")) } else { Ok(()) }
}

fn rule(slots: &Slots, row: Row) -> Result<Rule, Message> {
    let field = |column| Some(row.get(column)).filter(|text| !text.is_empty());
    let element = |column| field(column).map(|id| slots.known(id).map(|slot| name_of(slots, slot))).transpose();
    let status =
        |text| Status::from_initial(text).ok_or_else(|| say!("aicc-value", column = "result", value = excerpt(text)));
    let next = fits(row).and(element("next"))?;
    let rule = Rule {
        element: element("structure_element")?.ok_or_else(|| say!("aicc-no-id"))?,
        requirement: row.get("requirement").to_owned(),
        result: field("result").map(status).transpose()?,
        // Return means nothing without Next.
        then: element("return")?.filter(|_| next.is_some()),
        next,
    };
    slots.check_rule(&rule).map(|()| rule)
}
