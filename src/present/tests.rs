//! What people read and type, against worked examples.

use super::*;
use crate::decide::tests::{self as examples, people};
use crate::decide::{Limit, Scoring, equal_weights};
use crate::model::Unit;

fn clinics() -> PlanTable {
    PlanTable::new(examples::clinics())
}

fn table(rows: &[[f64; 2]]) -> PlanTable {
    PlanTable::new(examples::table(rows))
}

#[test]
fn weights_are_read_as_people_write_them() {
    let table = clinics();
    for text in [
        "3,1",
        " 3, 1 ",
        "75% 25%",
        "0,75 0,25",
        "0,75; 0,25",
        "[3 1]",
        "3:1",
        "reach=1, Travel=3",
        "board",
        "1.5e308,5e307",
    ] {
        assert_eq!(table.parse_weights(text, &people(&[&[0.75, 0.25]])).unwrap(), [0.75, 0.25], "{text}");
    }
    let faults = [
        ("1,2,3", "3 weights for 2 objectives"),
        ("0,0", "all 0"),
        ("-1,2", "\"-1\" is not a weight"),
        ("nan,1", "not a weight"),
        ("Travle=1", "did you mean \"Travel\""),
        ("Travel=1,Travel=2", "two weights"),
    ];
    for (text, words) in faults {
        assert!(table.parse_weights(text, &[]).unwrap_err().to_string().contains(words), "{text}");
    }
    assert_eq!(percentages(&equal_weights(3)), [34, 33, 33]);
}

#[test]
fn a_limit_is_read_on_the_nearer_scale_unless_it_says_which() {
    let table = clinics();
    let read = |text| table.parse_limit(text).map(|parsed| (parsed.limit.at_most, parsed.note.is_some())).unwrap();
    for text in ["Travel<=400", "travel <= 400000", "Travel≤400,000", "Travel<4e5"] {
        assert_eq!(read(text), (Some(400e3), true), "{text}");
    }
    for text in ["Travel<=400 m", "Travel<=0,4km", "mean trip at most 400", "Travel<=400each", "Travel<=400000 total"] {
        assert_eq!(read(text), (Some(400e3), false), "{text}");
    }
    assert_eq!(read("Travel<=400 total"), (Some(400.0), false));
    assert_eq!(
        table.parse_bound(1, "650", true).unwrap().limit,
        Limit { objective: 1, at_least: Some(650.0), at_most: None }
    );
    for text in ["Travel", "Travel<=", "Travel<=4 min", "Cost<=4", "Travel<=1e999"] {
        assert!(table.parse_limit(text).is_err(), "{text}");
    }
}

#[test]
fn limits_are_inclusive_and_leave_the_scaling_alone() {
    let mut table = clinics();
    let limit = table.parse_limit("Travel<=400").unwrap().limit;
    assert_eq!(table.show_limit(&limit), "mean trip at most 400 m");
    table.judge_by(Scoring::Sum, &[limit]);
    assert_eq!((table.ranking(&[0.0, 1.0]), table.count_within_limits()), (vec![1, 0, 2], 2));
    assert_eq!(table.scaled(1), clinics().scaled(1));
}

#[test]
fn trade_offs_are_told_in_real_units() {
    let table = clinics();
    let told = table.trade_off(table.values(0), table.values(1));
    assert_eq!(told, "raises the number reached by 600 people, but lengthens the mean trip by 60 m");
    assert_eq!(table.gives_up(&[0.9, 0.1], 0, 1), "mean trip +60 m");
    assert_eq!(table.gives_up(&[0.0, 1.0], 0, 1), "nothing");
    assert_eq!(table.show_difference(0, -4.0), "-0.004 m");
    let from = [400e3, 700.0];
    assert_eq!(
        table.trade_off(&from, &[400_132.0, 900.0]),
        "raises the number reached by 200 people, and loses almost nothing"
    );
    assert_eq!(table.trade_off(&from, &[399_868.0, 700.0]), "does about as well in every way");
}

#[test]
fn figures_have_enough_digits_to_tell_plans_apart() {
    let close = table(&[[1000.123, 3.0], [1000.456, 4.0]]);
    assert_eq!([close.show(0, 1000.123), close.show(1, 3.0)], ["1,000.123", "3"]);
}

#[test]
fn a_stable_range_is_rounded_inwards() {
    assert_eq!(table(&[[0.0, 4.0], [1.0, 1.0], [4.0, 0.0]]).show_stability(&[0.5, 0.5], 0), "a is 25–75%");
}

#[test]
fn a_percentage_never_rounds_to_all_or_none() {
    assert_eq!([0.0, 0.001, 0.5, 0.996, 1.0].map(percent), ["0%", "<1%", "50%", ">99%", "100%"]);
}

#[test]
fn gaps_are_never_understated() {
    assert_eq!([1e-6, 0.00121, 0.0101, 0.232].map(percent_at_most), ["0.01%", "0.13%", "1.1%", "24%"]);
}

#[test]
fn metres_become_kilometres_from_ten_of_them_however_they_are_spelt() {
    for unit in [Unit::metres(), Unit::new("meters")] {
        assert_eq!(amount(10_000.0, &unit), "10 km");
        assert_eq!(Notation::of_trips(&unit, 12_340.0).show(9_000.0), "9.0 km");
    }
    assert_eq!([amount(9_999.0, &Unit::metres()), amount(20_000.0, &Unit::minutes())], ["9,999 m", "20,000 min"]);
}
