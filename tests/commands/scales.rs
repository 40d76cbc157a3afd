//! Stated scales, ties, and plans that are named by what they change.

use crate::util::{Folder, assert_close, assert_holds, numbers};

fn study(travel: &str, rent: &str) -> Folder {
    let text = format!(
        "[demand]\nfile = 'd.csv'\n[sites]\nfile = 's.csv'\nstatus = 'status'\n[travel]\nmetric = 'matrix'\nfile = 'm.csv'\n\
         unit = 'min'\n[constraints]\nopen = 1\n[[objective]]\nkind = 'travel'\n{travel}\n\
         [[objective]]\nkind = 'site_sum'\ncolumn = 'rent'\n{rent}\n"
    );
    (Folder::empty()
        .with("s.toml", text)
        .with("d.csv", "id\na\nb\n")
        .with("m.csv", "id,S1,N1,N2\na,30,10,9\nb,30,12,11\n"))
    .with("s.csv", "id,rent,status\nS1,1,existing\nN1,2,candidate\nN2,9,candidate\n")
}

#[test]
fn a_stated_scale_ranks_proves_and_steers_the_weighted_sums() {
    let folder = study("scale = [40, 440]", "scale = [0, 4]");
    let run = folder.json("solve s.toml --out run.json");
    let ranked = folder.json("rank run.json --weights 1,1 --prove");
    assert_eq!((&ranked["ranking"][0]["sites"][0], &ranked["gap"]), (&"S1".into(), &0.0.into()));
    assert_close(&numbers(&ranked["ranking"][2]["normalized"]), &[-0.05, 2.25], 1e-12);
    let equal = run["baselines"].as_array().unwrap().iter().find(|it| numbers(&it["weights"]) == [0.5, 0.5]).unwrap();
    assert_eq!(equal["sites"][0], "S1");
    assert_eq!(study("", "").json("rank s.toml --weights 1,1")["ranking"][0]["sites"][0], "N1");
    assert_holds(&folder.text("rank run.json"), &["travel 20–220 min"]);
}

#[test]
fn a_scale_that_cannot_be_meant_is_refused() {
    for (scale, why) in
        [("[9, 0]", "less is better"), ("[3, 3]", "the same"), ("5", "two numbers"), ("['0%', '9%']", "a share")]
    {
        study("", &format!("scale = {scale}")).call("check s.toml").refuses(&["s.toml, line", why]);
    }
    study("scale = [0, 1.5]", "").call("check s.toml").warns(&["spans the total, not the mean"]);
}

#[test]
fn plans_are_named_by_their_changes_and_a_tie_is_called_one() {
    let folder = study("scale = [0, 38]", "scale = [0, 1]");
    assert_holds(&folder.text("solve s.toml --out run.json"), &["+N1 −S1", "no change"]);
    assert_holds(&folder.text("rank run.json"), &["+N2 −S1", "=1", "ties with plan"]);
    assert_holds(&folder.ok("export run.json --weights 1,0 --out plan.csv"), &["for plan 1 (+N2 −S1)"]);
}
