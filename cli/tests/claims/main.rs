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
