//! The three document resources (Communication 2.2, 2.3, 2.6, 2.7).

use super::Call;
use super::parameters::{Parameters, required};
use crate::error::{Error, Kind, Result};
use crate::http::{Request, Response};
use crate::limits;
use crate::lrs;
use crate::runtime::{Claim, documents};
use crate::xapi::document::{Change, Document, Preconditions, Shelf};

#[derive(Clone, Copy, PartialEq)]
pub enum Resource {
    State,
    ActivityProfile,
    AgentProfile,
}

impl Resource {
    /// The parameter that names one document, then those that name its shelf.
    fn parameters(self) -> &'static [&'static str] {
        match self {
            Self::State => &["stateId", "activityId", "agent", "registration"],
            Self::ActivityProfile => &["profileId", "activityId"],
            Self::AgentProfile => &["profileId", "agent"],
        }
    }

    fn shelf(self, parameters: &Parameters) -> Result<Shelf> {
        let activity = || required("activityId", parameters.iri("activityId")?);
        let agent = || required("agent", parameters.agent()?).map(|agent| agent.key());
        Ok(match self {
            Self::State => {
                Shelf::State { activity: activity()?, agent: agent()?, registration: parameters.uuid("registration")? }
            }
            Self::ActivityProfile => Shelf::ActivityProfile(activity()?),
            Self::AgentProfile => Shelf::AgentProfile(agent()?),
        })
    }
}

pub fn answer(Call { store, request, caller, version }: Call, resource: Resource) -> Result<Response> {
    let (id_parameter, reads) = (resource.parameters()[0], matches!(request.method.as_str(), "GET" | "HEAD"));
    let lists = reads && request.query.get(id_parameter).is_none();
    let parameters = Parameters::new(
        &request.query,
        version,
        &[resource.parameters(), if lists { &["since"] } else { &[] }].concat(),
    )?;
    let (shelf, name) = (resource.shelf(&parameters)?, parameters.text(id_parameter));
    let activities = Vec::from_iter(shelf.activity().map(ToString::to_string));
    let access = caller.access(
        store,
        &Claim { writes: !reads, agent: shelf.agent().cloned(), registration: shelf.registration(), activities },
    )?;
    match name {
        None if reads => {
            let found = store.read(|db| lrs::documents::list(db, &shelf, parameters.time("since")?))?;
            let (names, times): (Vec<_>, Vec<_>) = found.into_iter().unzip();
            Ok(Response::json(200, &names).modified_at(times.into_iter().max()))
        }
        Some(name) if reads => {
            let (document, updated) = documents::read(store, &access, &shelf, name)?.ok_or_else(missing)?;
            let etag = document.etag();
            Ok(Response::bytes(&document.content_type, document.content).with("ETag", etag).modified_at(Some(updated)))
        }
        None if request.method == "DELETE" && resource == Resource::State => {
            documents::clear(store, &access, &shelf).map(|()| Response::empty(204))
        }
        name => {
            let header = |name| request.header(name).map(str::to_owned);
            let wants = Preconditions { if_match: header("if-match"), if_none_match: header("if-none-match"), version };
            documents::write(store, &access, &shelf, required(id_parameter, name)?, change(request)?, &wants)?;
            Ok(Response::empty(204))
        }
    }
}

fn missing() -> Error {
    Kind::NotFound.because("There is no such document.")
}

fn change(request: &mut Request) -> Result<Change> {
    let content_type = request.header("content-type").unwrap_or("application/octet-stream").to_owned();
    let document = Document { content_type, content: request.bytes(limits::DOCUMENT)? };
    Ok(match request.method.as_str() {
        "PUT" => Change::Put(document),
        "POST" => Change::Post(document),
        _ => Change::Delete,
    })
}
