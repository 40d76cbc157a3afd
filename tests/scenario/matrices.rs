//! Matrices as routers write them.

use super::*;

const MATRIX: &str = "travel={metric=\"matrix\",file=\"m.csv\"}";
const LONG: &str = "travel.demand=from; travel.site=to; travel.cost=cost";

fn with_matrix(matrix: &str) -> Folder {
    Folder::new().with("m.csv", matrix)
}

#[test]
fn no_route_has_many_spellings() {
    for word in ["NaN", "inf", "<Null>", "9999", "-1", "x"] {
        let folder = with_matrix(&format!("id,1,2\na,1,4\nb,2,5\nc,{word},6\n"));
        folder.assert_trips("1", &format!("{MATRIX}; travel.missing=[9999,-1,x]"), &[1.0, 2.0, -1.0]);
    }
    with_matrix("id,1,2\na,1,4\nb,2,5\nc,NaN,6\n").check(MATRIX).is_clean();
}

#[test]
fn a_wide_matrix_may_lack_ids_and_have_other_columns() {
    let folder =
        Folder::empty().with("m.csv", "hour,day,call,s1_min,s2_min,s3_min,h1_min\n0,Mon,a,1,4,9,7\n0,Tue,b,2,5,8,7\n");
    let study =
        |more: &str| format!("[travel]\nmetric = 'matrix'\nfile = 'm.csv'\n{more}\n[[objective]]\nkind = 'travel'\n");
    let folder = folder.with("s.toml", study("columns = 's*_min'\nid = false"));
    let served = |sets: &str| {
        let plan = folder.evaluate("s2_min", sets);
        (plan["values"][0].clone(), plan["allocation"][1]["demand"].clone())
    };
    assert_eq!([served(""), served("travel.id=call")], [(9.0.into(), "2".into()), (9.0.into(), "b".into())]);
    folder.check("travel.id=").refuses(&["line 3, column \"hour\"", "id = false"]);
    folder.check("travel.columns=").refuses(&["column \"day\"", "holds words", "columns ="]);
    folder.check("travel.columns=[s1_min,s4_min]").refuses(&["no column of m.csv is called \"s4_min\""]);
    folder.check("travel.columns=[]").refuses(&["no column of costs"]);
    let said = folder.text("init --matrix m.csv --out s.toml --force");
    assert!(said.contains("the 3 columns called \"s*_min\"") && served("").0 == 9.0, "{said}");
}

#[test]
fn a_stand_in_for_no_route_is_noticed() {
    for stand_in in ["9999", "2147483647", "500"] {
        let folder = with_matrix(&format!("id,1,2\na,10,30\nb,{stand_in},35\nc,{stand_in},40\n"));
        folder.check(MATRIX).warns(&[&format!("missing = [{stand_in}]")]);
    }
    with_matrix("id,1,2\na,10,30\nb,60,35\nc,60,40\n").check(MATRIX).is_clean();
}

#[test]
fn rows_may_be_sites() {
    with_matrix("id,c,b,a\n1,3,2,1\n2,6,5,4\n").assert_trips("2", MATRIX, &[4.0, 5.0, 6.0]);
    let folder = with_matrix("id,a,b,c\na,0,1,2\nb,7,0,3\nc,8,9,0\n");
    let square = format!("{MATRIX}; sites={{generate=\"demand\"}}");
    folder.assert_trips("a", &square, &[0.0, 7.0, 8.0]);
    folder.assert_trips("a", &format!("{square}; travel.rows=sites"), &[0.0, 1.0, 2.0]);
}

#[test]
fn unknown_ids_are_passed_over_only_when_asked() {
    let folder = with_matrix("id,1,day,2\na,1,Mon,4\nb,2,Tue,5\nc,3,Wed,6\nz,0,Thu,0\n");
    folder.check(MATRIX).refuses(&["unknown_ids = \"skip\""]);
    let sets = format!("{MATRIX}; travel.unknown_ids=skip");
    folder.check(&sets).warns(&["1 id that no site has: day", "1 id that no demand point has: z"]);
    folder.assert_trips("2", &sets, &[4.0, 5.0, 6.0]);
}

#[test]
fn a_matrix_alone_is_a_study_and_its_unit_converts() {
    let folder = with_matrix("from,to,cost\np,A,600\np,B,60\nq,A,30\nq,B,120\n").with("n.csv", "id,n\nq,3\np,2\n");
    let sets = format!("{MATRIX}; {LONG}; demand=; sites=; travel.from_unit=s; travel.unit=min");
    assert_eq!(folder.trips("A", &sets), [("p".to_owned(), 10.0), ("q".to_owned(), 0.5)]);
    assert_eq!(folder.evaluate("B", &format!("{sets}; demand.join.file=n.csv; demand.weight=n"))["values"][0], 8.0);
    folder.check(&format!("{sets}; travel.unit=km")).refuses(&["cannot be converted"]);
    let inputs = folder.check(&sets).json()["inputs"].clone();
    assert_eq!([&inputs[0]["details"][0], &inputs[2]["details"][0]], ["2 ids in the matrix", "4 rows"]);
}

#[test]
fn a_place_is_no_trip_from_itself() {
    let folder = with_matrix("from,to,cost\na,b,1\na,c,5\nb,a,4\nb,c,4\nc,a,5\nc,b,2\n");
    for sites in ["sites={file=\"homes.csv\"}", "sites={generate=\"demand\"}", "sites=; demand="] {
        let mut trips = folder.trips("b", &format!("{MATRIX}; {LONG}; {sites}"));
        trips.sort_by(|a, b| a.0.cmp(&b.0));
        assert_eq!(trips.iter().map(|(_, trip)| *trip).collect::<Vec<_>>(), [1.0, 0.0, 2.0], "{sites}");
    }
    let folder = folder.with("others.csv", "id\na\nb\nc\n");
    folder.assert_trips("b", &format!("{MATRIX}; {LONG}; sites={{file=\"others.csv\"}}"), &[1.0, -1.0, 2.0]);
}
