//! No output claims more than is proved: not of an unchecked result, of a zero on the boundary, or
//! of boxes that lie close together.

mod prove;

use serde_json::Value;
use std::{fs, process::Command};
use tempfile::TempDir;

const TWO_ROOTS: &str = "--eq x^2=2 --var [-2,2]";
/// No rule shows that the zero 1 lies within this range, whose end is 1 too.
const UNPLACED: &str = "--eq x^3=1 --var [0,2*(atan(2)+atan(1/2))/pi]";

struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// Standard output and standard error. `_` stands for a space within an argument.
    fn run(&self, arguments: &str) -> [String; 2] {
        let output = Command::new(env!("CARGO_BIN_EXE_miranda"))
            .current_dir(&self.0)
            .args(arguments.split(' ').map(|word| word.replace('_', " ")))
            .output()
            .unwrap();
        [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap())
    }

    fn text(&self, arguments: &str) -> String {
        let [text, errors] = self.run(arguments);
        assert_eq!(errors, "", "{arguments}");
        text
    }

    fn json(&self, arguments: &str) -> Value {
        serde_json::from_str(&self.text(&format!("{arguments} --json"))).unwrap()
    }

    fn write(&self, name: &str, text: &str) {
        fs::write(self.0.path().join(name), text).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn each_command_says_whether_its_result_is_checked() {
    let folder = Folder::new();
    folder.write("claims", "1.4142136\n-1.4142136\n");
    folder.text(&format!("split {TWO_ROOTS} -n 2 -o work"));
    for command in [
        format!("solve {TWO_ROOTS}"),
        format!("solve {TWO_ROOTS} --stats"),
        format!("solve {TWO_ROOTS} --timeout 0"),
        format!("audit {TWO_ROOTS} claims"),
        "range x^2-x --var [0,1]".into(),
        "merge work".into(),
    ] {
        let checked = format!("{command} --check");
        assert!(
            folder.text(&command).contains("not yet checked"),
            "{command}"
        );
        assert!(!folder.text(&checked).contains("not yet"), "{command}");
        assert_eq!(folder.json(&command)["verified"], false, "{command}");
        assert_eq!(folder.json(&checked)["verified"], true, "{command}");
    }
}

#[test]
fn csv_says_it_beside_the_table() {
    let folder = Folder::new();
    let [table, remark] = folder.run(&format!("solve {TWO_ROOTS} --csv"));
    assert!(remark.contains("not yet checked"), "{remark}");
    assert_eq!(
        folder.text(&format!("solve {TWO_ROOTS} --csv --check")),
        table
    );
}

#[test]
fn a_sign_is_always_checked() {
    let folder = Folder::new();
    for command in ["sign pi-3", "sign pi-3 --check"] {
        assert_eq!(folder.text(command), "positive\n");
        assert_eq!(folder.json(command)["verified"], true);
    }
}

#[test]
fn the_library_tells_the_solvers_report_from_the_checkers() {
    let region = miranda::Problem::builder().variable("[-2, 2]");
    let problem = region.clone().constraint("x^2 = 2").build().unwrap();
    let (options, mut certificate) = (miranda::Options::default(), Vec::new());
    let claimed = miranda::solve(&problem, &options, &mut certificate).unwrap();
    let proved = miranda::check(&certificate[..], &Default::default()).unwrap();
    assert!(!claimed.is_verified() && proved.is_verified());
    let range = miranda::range("x^2", &region, &options, std::io::sink()).unwrap();
    assert!(!range.report().is_verified());
}

#[test]
fn a_zero_on_the_boundary_is_not_shown_as_a_root() {
    let folder = Folder::new();
    let json = folder.json(&format!("solve {UNPLACED} -o proof"));
    assert_eq!(json["roots"][0]["location"], "boundary");
    folder.write("claims", "[]");
    let audit = folder.text(&format!("audit {UNPLACED} claims"));
    assert!(
        audit.starts_with("undecided: no claims; whether a root was missed is open"),
        "{audit}"
    );
    assert!(audit.contains("missed zero 1 (on the boundary"), "{audit}");
    folder.text("report proof -o page.html");
    folder.text("report proof -o picture.svg");
    let (page, picture) = (folder.read("page.html"), folder.read("picture.svg"));
    assert!(page.contains("is not proved to be a root"));
    assert!(picture.contains(">zero on the boundary<") && !picture.contains(">root<"));
}

/// Two boxes that are 0.4 wide, and only 0.00002 apart.
const NEARLY_TOUCHING: &str = "--eq abs(x-1.50005)=c --var [0,3] --const c_in_[0.00001,0.4]";

/// The ends of each root's box in a problem with one unknown.
fn ends(json: &Value) -> Vec<[&str; 2]> {
    let roots = json["roots"].as_array().unwrap().iter();
    roots
        .map(|root| [0, 1].map(|end| root["box"][0][end].as_str().unwrap()))
        .collect()
}

#[test]
fn boxes_that_nearly_touch_are_printed_apart_everywhere() {
    let folder = Folder::new();
    let json = folder.json(&format!("solve {NEARLY_TOUCHING} --check -o proof"));
    let ends = ends(&json);
    let number = |text: &str| text.parse::<f64>().unwrap();
    assert!(number(ends[0][1]) < 1.50005 && 1.50005 < number(ends[1][0]));
    folder.write("claims", "[]");
    folder.text("report proof -o page.html");
    let page = folder.read("page.html");
    let page_table = page.split_once("id=\"roots\"").unwrap().1;
    let page_table = page_table.split_once("</table>").unwrap().0;
    let audit = folder.text(&format!("audit {NEARLY_TOUCHING} claims"));
    let table = folder.text(&format!("solve {NEARLY_TOUCHING}"));
    let csv = folder.text(&format!("solve {NEARLY_TOUCHING} --csv --check"));
    for [lower, upper] in ends {
        for text in [page_table, &audit, &table] {
            assert!(text.contains(&format!("[{lower}, {upper}]")), "{text}");
        }
        assert!(csv.contains(&format!(",{lower},{upper},")), "{csv}");
    }
}

#[test]
fn the_value_in_a_csv_row_lies_between_its_ends() {
    let folder = Folder::new();
    for problem in [
        NEARLY_TOUCHING,
        "--eq sin(x)=0 --var [-7,7]",
        "--eq x^2=2e-600 --var [-1,1]",
        "--eq x^2=2 --var [-2,2] --width 1e-300",
        "--eq (x-1)*(x-1-1e-40)=0 --var [0,2]",
        "--eq x=1/1024 --var [1/1024,1/1024]",
    ] {
        let [csv, _] = folder.run(&format!("solve {problem} --csv"));
        assert!(csv.lines().count() > 1, "{problem}");
        for row in csv.lines().skip(1) {
            let cells: Vec<_> = row.split(',').collect();
            let [value, lower, upper] = [0, 1, 2]
                .map(|at| rug::Float::with_val(4000, rug::Float::parse(cells[at]).unwrap()));
            assert!(lower <= value && value <= upper, "{row}");
        }
    }
}

const CIRCLE: &str = "--eq x^2+y^2=1 --var [-2,2] --resolution 0.1";

#[test]
fn a_set_is_named_only_as_far_as_its_patches_prove_it() {
    let folder = Folder::new();
    let ring_and_point = "--eq (x^2+y^2-1)*x=0 --eq (x^2+y^2-1)*y=0 --var [-2,2] --resolution 0.1";
    for (problem, start, end) in [
        (CIRCLE, "a curve of solutions, in ", " patches with no gap"),
        (
            ring_and_point,
            "a curve of solutions, in ",
            "; and 1 isolated root",
        ),
        (
            "--eq z=x*y --var [-1,1] --resolution 0.5",
            "a surface of solutions, in ",
            "",
        ),
        (
            "--eq w=x+y+z --var [-1,1] --resolution 1",
            "a 3-dimensional set of solutions, in ",
            "",
        ),
        (
            "--eq x^2+y^2<1 --var [-2,2] --resolution 0.1",
            "a region of solutions, in ",
            " wide",
        ),
    ] {
        let text = folder.text(&format!("solve {problem} --check"));
        let headline = text.lines().next().unwrap();
        assert!(headline.starts_with(&format!("PARTIAL: {start}")), "{text}");
        assert!(
            headline.ends_with(end) && text.lines().count() < 12,
            "{text}"
        );
    }
    let empty = folder.text("solve --eq x^2+y^2<1 --eq x+y>2 --check");
    assert_eq!(empty, "VERIFIED: no solution in the region\n");
}

#[test]
fn the_text_counts_the_boxes_of_the_json_and_bounds_the_gaps() {
    let folder = Folder::new();
    let bands = "solve --eq sin(x)>0.3 --var [0,50] --resolution 0.01 --check";
    let (text, json) = (folder.text(bands), folder.json(bands));
    let [patches, gaps] = ["patches", "gaps"].map(|list| json[list].as_array().unwrap());
    let counts = format!(
        "in {} patches and {} gaps at most ",
        patches.len(),
        gaps.len()
    );
    let (_, rest) = text.split_once(&counts).expect(&text);
    let widest: f64 = rest.split(' ').next().unwrap().parse().unwrap();
    for gap in gaps {
        let end = |at: usize| gap["box"][0][at].as_str().unwrap().parse::<f64>().unwrap();
        assert!(end(1) - end(0) <= widest * 1.001 && widest <= 0.01);
    }
    // Of the eight bands, five are shown.
    assert_eq!(text.matches("x in [").count(), 5);
    assert!(text.contains("and 3 more parts\n") && text.contains(" wide (border): "));
}

#[test]
fn csv_has_every_patch_and_gap() {
    let folder = Folder::new();
    let cross = "solve --eq x^2=y^2 --var [-1,2] --resolution 0.25 --check";
    let ([csv, _], json) = (folder.run(&format!("{cross} --csv")), folder.json(cross));
    let mut rows = csv.lines().map(|row| Vec::from_iter(row.split(',')));
    let header = "x,y,x_lower,x_upper,y_lower,y_upper,location,kind,free,reason";
    assert_eq!(rows.next().unwrap().join(","), header);
    for (list, kind) in [("patches", "patch"), ("gaps", "gap")] {
        assert!(!json[list][0].is_null());
        for own in json[list].as_array().unwrap() {
            let row = rows.next().unwrap();
            assert_eq!(own["box"], serde_json::json!([row[2..4], row[4..6]]));
            let words = [
                &own["location"],
                &kind.into(),
                &own["free"][0],
                &own["reason"],
            ];
            assert_eq!(row[6..], words.map(|word| word.as_str().unwrap_or("")));
        }
    }
    assert_eq!(rows.next(), None);
}

#[test]
fn a_sweep_tells_a_set_from_no_solution() {
    let folder = Folder::new();
    let sweep = "solve --eq x^2+y^2=a --const a={-1,1} --var [-2,2] --resolution 0.5 --check";
    let text = folder.text(sweep);
    assert!(
        text.contains("with patches or gaps for 1 value\n"),
        "{text}"
    );
    assert!(
        text.contains("-1  none\n 1  a curve of solutions"),
        "{text}"
    );
    let [csv, _] = folder.run(&format!("{sweep} --csv"));
    let mut rows = csv.lines().skip(1).peekable();
    assert!(rows.peek().is_some());
    assert!(rows.all(|row| row.starts_with("1,") && row.contains(",patch,")));
}

#[test]
fn an_audit_calls_no_point_of_a_curve_spurious() {
    let folder = Folder::new();
    folder.write("points.csv", "x,y\n0.6,0.8\n0.1,0.2\n");
    let audit = folder.json("audit --eq x^2+y^2=1 --var [-2,2] points.csv --check");
    assert_eq!(audit["claims"][0]["verdict"], "undecided");
    assert_eq!(audit["claims"][1]["verdict"], "spurious");
}
