//! Voiding (Data 2.3.2, Communication 2.1.4).

use super::*;

fn get_voided(server: &Server, statement: &Value) -> Request {
    server.xapi("GET", "/statements").query("voidedStatementId", text(&statement["id"]))
}

#[test]
fn a_statement_is_voided_whichever_of_the_two_arrives_first() {
    let target = statement();
    let voider = voiding(&target);
    let arrivals: [&[&[&Value]]; 4] =
        [&[&[&target], &[&voider]], &[&[&voider], &[&target]], &[&[&target, &voider]], &[&[&voider, &target]]];
    for batches in arrivals {
        let server = Server::start();
        batches.iter().for_each(|batch| store(&server, batch));
        get(&server, &target).expect(404);
        assert_eq!(get_voided(&server, &target).expect(200).json()["id"], target["id"]);
        assert_finds(&server, &[], &[&voider]);
        assert_finds(&server, &[("activity", &iri("map"))], &[&voider]);
    }
}

#[test]
fn only_a_voided_statement_is_found_by_voided_statement_id() {
    let server = Server::start();
    let (live, absent) = (statement(), statement());
    let voider = voiding(&absent);
    store(&server, &[&live, &voider]);
    for statement in [&live, &absent, &voider] {
        get_voided(&server, statement).expect(404);
    }
}

#[test]
fn a_voiding_statement_cannot_be_voided_in_any_order() {
    let server = Server::start();
    for order in [[0, 1, 2], [0, 2, 1], [1, 0, 2], [1, 2, 0], [2, 0, 1], [2, 1, 0]] {
        let target = statement();
        let voider = voiding(&target);
        let chain = [&target, &voider, &voiding(&voider)];
        order.into_iter().for_each(|index| store(&server, &[chain[index]]));
        get(&server, &target).expect(404);
        get(&server, &voider).expect(200);
    }
}

#[test]
fn sending_a_voided_statement_again_does_not_bring_it_back() {
    let server = Server::start();
    let target = statement();
    store(&server, &[&target, &voiding(&target), &voiding(&target)]);
    store(&server, &[&target]);
    get(&server, &target).expect(404);
    post(&server, &target.with("/verb/id", json!(iri("lost")))).expect(409);
}

#[test]
fn a_reference_or_a_sub_statement_voids_nothing() {
    let server = Server::start();
    let target = statement();
    let comment = statement().with("/object", reference(&target));
    let intention = statement().with("/object", sub_statement(voiding(&target)));
    store(&server, &[&target, &comment, &intention]);
    get(&server, &target).expect(200);
}
