//! What the people with a say have said of a plan.

use crate::decide::Stakeholder;
use crate::text::listing;

/// `Ann and Bo could accept`, if anybody has said that of the plan with these sites.
pub fn who_could_accept(people: &[Stakeholder], sites: &[String]) -> Option<String> {
    let names: Vec<&String> = people.iter().filter(|person| person.could_accept(sites)).map(|it| &it.name).collect();
    let who = if names.len() == people.len() && names.len() > 1 { "Everybody".to_owned() } else { listing(&names, 6) };
    (!names.is_empty()).then(|| format!("{who} could accept"))
}
