//! `miranda split`, `solve` on a shard and `merge`, as a batch job runs them.

use miranda::Report;
use std::{
    fs,
    path::PathBuf,
    process::{Command, Output},
};

/// Has more boxes than a split into a few shards takes for itself.
const WAVES: &str = "--eq sin(9*x)=y/7 --eq sin(8*y)=x/9 --var [-5,5]";

struct Folder(tempfile::TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    /// With the base and three unsolved shards of `WAVES` in `work`.
    fn split() -> Folder {
        let folder = Folder::new();
        folder.run(&format!("split {WAVES} -n 3 -o work"), 0);
        folder
    }

    fn run(&self, line: &str, code: i32) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
        let command = command.current_dir(&self.0).args(line.split(' '));
        let output = command.output().unwrap();
        assert_eq!(output.status.code(), Some(code), "{line}: {output:?}");
        output
    }

    fn refuse(&self, line: &str, reason: &str) {
        let message = String::from_utf8(self.run(line, 2).stderr).unwrap();
        assert!(message.contains(reason), "{line}: {message}");
    }

    fn solve(&self, shards: &[&str]) {
        for shard in shards {
            self.run(&format!("solve {shard}.shard -o {shard}.shard"), 0);
        }
    }

    fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    fn bytes(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Also requires that what `merge` prints is what the checker finds.
    fn merge(&self, files: &str, code: i32) -> Report {
        let output = self.run(&format!("merge {files} -o all.bin --json"), code);
        let report = miranda::check(&self.bytes("all.bin")[..], &Default::default()).unwrap();
        let printed = String::from_utf8(output.stdout).unwrap();
        assert_eq!(
            printed.trim_end(),
            report
                .to_json()
                .replace("\"verified\":true", "\"verified\":false")
        );
        report
    }

    fn assert_roots_of(&self, problem: &str, report: &Report) {
        self.run(&format!("solve {problem} -o whole.bin"), 0);
        let whole = miranda::check(&self.bytes("whole.bin")[..], &Default::default()).unwrap();
        assert_eq!(report.statement_sha256(), whole.statement_sha256());
        assert_eq!(report.roots().len(), whole.roots().len());
        let meet = |(a, b): (&miranda::Bounds, &miranda::Bounds)| {
            a.to_f64().0 <= b.to_f64().1 && b.to_f64().0 <= a.to_f64().1
        };
        for root in whole.roots() {
            let is_same = |other: &miranda::Root| root.bounds.iter().zip(&other.bounds).all(meet);
            assert!(report.roots().iter().any(is_same), "{root:?}");
        }
    }
}

#[test]
fn shards_share_the_work_and_prove_what_one_process_does() {
    let folder = Folder::split();
    folder.solve(&["work/1", "work/2", "work/3"]);
    folder.assert_roots_of(WAVES, &folder.merge("work", 0));
    let mut sizes = [1, 2, 3].map(|n| folder.bytes(&format!("work/{n}.shard")).len());
    sizes.sort();
    assert!(sizes[2] < 2 * sizes[0], "{sizes:?}");
}

#[test]
fn neither_threads_nor_order_nor_repeats_change_a_byte() {
    let folder = Folder::split();
    folder.run(&format!("split {WAVES} -n 3 -o again --threads 1"), 0);
    for name in ["base.bin", "1.shard", "2.shard", "3.shard"] {
        let [one, other] = ["work", "again"].map(|at| folder.bytes(&format!("{at}/{name}")));
        assert!(one == other, "{name}");
    }
    folder.solve(&["work/1", "work/2", "work/3"]);
    let expected = folder.merge("work", 0).certificate_sha256();
    // Those in `again` are unsolved, and must give way.
    let files = "work/3.shard again work/1.shard work/3.shard work/2.shard";
    assert_eq!(folder.merge(files, 0).certificate_sha256(), expected);
}

#[test]
fn a_missing_shard_leaves_a_partial_certificate_that_can_be_split_or_resumed() {
    let folder = Folder::split();
    folder.solve(&["work/1", "work/3"]);
    let partial = folder.merge("work/base.bin work/1.shard work/3.shard", 3);
    assert!(
        partial
            .undecided()
            .iter()
            .all(|region| region.reason == "budget")
    );
    assert!(!partial.roots().is_empty());
    folder.run(&format!("solve {WAVES} --resume all.bin"), 0);
    folder.run("split all.bin -n 2 -o rest", 0);
    folder.solve(&["rest/1", "rest/2"]);
    folder.assert_roots_of(WAVES, &folder.merge("rest", 0));
}

#[test]
fn a_shard_out_of_time_is_split_again_and_merged_at_once_or_in_turn() {
    let folder = Folder::split();
    folder.solve(&["work/1", "work/3"]);
    folder.run("solve work/2.shard -o work/2.shard --timeout 0", 3);
    // Stopped at once, the split leaves all work to the new shards.
    folder.run("split work/2.shard -n 2 -o work/2 --timeout 0", 0);
    folder.solve(&["work/2/1"]);
    folder.merge("work", 3);
    folder.solve(&["work/2/2"]);
    let at_once = folder.merge("work", 0);
    folder.assert_roots_of(WAVES, &at_once);

    folder.refuse("merge work/2 --check", "proves nothing alone");
    folder.run("merge work/2 -o work/2.shard", 0);
    fs::remove_dir_all(folder.path("work/2")).unwrap();
    assert_eq!(folder.merge("work", 0).roots(), at_once.roots());
}

#[test]
fn overlapping_results_are_taken_once() {
    let folder = Folder::split();
    folder.run("split work/2.shard -n 2 -o work/2", 0);
    folder.run("solve work/1.shard -o narrow.shard --width 1e-20", 0);
    folder.solve(&["work/1", "work/2", "work/3", "work/2/1"]);
    folder.assert_roots_of(WAVES, &folder.merge("work narrow.shard", 0));
}

#[test]
fn a_root_on_a_seam_is_counted_once() {
    use miranda_traces::{Dyadic, Header, Int, Piece, Record, Span, Step, Writer, encode};
    // The search avoids round numbers, so this partial certificate is made by hand: it cuts at 0.
    let (folder, problem) = (Folder::new(), "--eq x^3=x --var [-2,2]");
    folder.run(&format!("solve {problem} -o whole.bin"), 0);
    let whole = miranda::check(&folder.bytes("whole.bin")[..], &Default::default()).unwrap();
    let header: Header = whole.outcome().header.clone();
    let at = |value| Dyadic {
        mantissa: Int::Small(value),
        exponent: 0,
    };
    let halves = [(-2, 0), (0, 2)].map(|(lower, upper)| Span {
        lower: Some(at(lower)),
        upper: Some(at(upper)),
    });
    let mut writer = Writer::new(fs::File::create(folder.path("cut.bin")).unwrap()).unwrap();
    writer.record(&Record::Header(header)).unwrap();
    let mut piece = |region, steps: &[Step]| {
        let (mut bytes, blank) = (Vec::new(), Piece::default());
        encode(&Record::Piece(Piece { region, ..blank }), &mut bytes);
        steps.iter().for_each(|step| encode(step, &mut bytes));
        writer.frame(&bytes).unwrap();
    };
    let [lower, upper] = halves.clone().map(|half| Step::Defer(vec![(0, half)]));
    let cut = Step::Split {
        node: 0,
        at: at(0),
        upper_first: false,
    };
    piece(Vec::new(), &[cut, lower, upper]);
    for half in halves {
        let (region, cause) = (vec![half.clone()], miranda_traces::Cause::Budget);
        piece(vec![(0, half)], &[Step::Undecided { region, cause }]);
    }
    writer.record(&Record::Listing(Vec::new())).unwrap();
    writer.finish().unwrap();

    folder.run("split cut.bin -n 2 -o work --timeout 0", 0);
    folder.solve(&["work/1", "work/2"]);
    for shard in ["work/1.shard", "work/2.shard"] {
        let half = folder.merge(&format!("work/base.bin {shard}"), 3);
        assert_eq!(half.roots().len(), 2);
    }
    assert_eq!(folder.merge("work", 0).roots().len(), 3);
}

#[test]
fn small_singular_unbounded_and_parametric_problems_survive_a_split() {
    let problems = [
        ("--eq x^2=2 --var x", 0, 2),
        ("--eq x^2=-1 --var [-1,1]", 0, 0),
        ("--eq x^2=a --var x∈[0,9] --const a∈[1.9,2.1]", 0, 1),
        ("--eq (x-2)*(ln(x)-x/exp(1))=0 --var [1,4]", 3, 1),
    ];
    for (problem, code, roots) in problems {
        let folder = Folder::new();
        folder.run(&format!("split {problem} -n 2 -o work"), 0);
        for shard in ["work/1.shard", "work/2.shard"] {
            let mut command = Command::new(env!("CARGO_BIN_EXE_miranda"));
            let line = ["solve", shard, "-o", shard, "--max-precision", "53"];
            let output = command.current_dir(&folder.0).args(line).output().unwrap();
            assert!(
                [Some(0), Some(code)].contains(&output.status.code()),
                "{output:?}"
            );
        }
        let report = folder.merge("work", code);
        assert_eq!(report.roots().len(), roots, "{problem}");
        assert!(
            report
                .undecided()
                .iter()
                .all(|region| region.reason != "budget")
        );
    }
}

#[test]
fn exact_proofs_are_merged_and_resumed() {
    for problem in [
        "--eq sin(3*x)=1 --eq sin(4*y)=x/9 --var [-5,5]",
        "--eq (x^2-2)^2*(x-1)=0 --eq y^4-2*x*y^2+x^2=0 --var [-5,5]",
        "--eq x^3-3*x*y^2=1 --eq 3*x^2*y-y^3=0 --var x --var y",
    ] {
        let folder = Folder::new();
        folder.run(&format!("split {problem} -n 3 -o work"), 0);
        folder.solve(&["work/1", "work/2", "work/3"]);
        folder.assert_roots_of(problem, &folder.merge("work", 0));

        folder.run(
            &format!("solve {problem} --resume all.bin -o again.bin --check"),
            0,
        );
        assert!(
            folder.bytes("again.bin") == folder.bytes("all.bin"),
            "{problem}"
        );
    }
}

#[test]
fn strangers_and_damage_are_refused() {
    let folder = Folder::split();
    folder.run("split --eq x^2=2 --var [-2,2] -n 1 -o other", 0);
    folder.run(&format!("split {WAVES} -n 2 -o coarse"), 0);
    folder.refuse("merge work other/1.shard -o all.bin", "different problems");
    folder.refuse(
        "merge work coarse/1.shard -o all.bin",
        "not of the same split",
    );
    folder.refuse("merge work/1.shard work/2.shard -o all.bin", "base.bin");
    let shard = folder.bytes("work/1.shard");
    for length in [0, 8, 20, 45, shard.len() / 2, shard.len() - 1] {
        fs::write(folder.path("cut.shard"), &shard[..length]).unwrap();
        folder.refuse("merge work cut.shard -o all.bin", "cut.shard");
        folder.run("solve cut.shard -o all.bin", 2);
    }
    assert!(!folder.path("all.bin").exists());
    let error = miranda::check(&shard[..], &Default::default()).unwrap_err();
    assert_eq!(error.kind(), miranda::CheckErrorKind::Rejected);
}

#[test]
fn a_slip_costs_no_work() {
    let folder = Folder::split();
    let base = folder.bytes("work/base.bin");
    folder.refuse(
        &format!("split {WAVES} -n 2 -o work"),
        "already holds a split",
    );
    folder.refuse("merge work -o work/base.bin", "another name");
    folder.refuse("solve work/1.shard", "give -o");
    folder.refuse("solve work/1.shard -o out --json", "until it is merged");
    folder.refuse("solve work/1.shard -o out --var [0,1]", "holds its problem");
    folder.refuse("solve work/base.bin -o out", "--resume");
    folder.run("range x^2 --var [0,1] -o range.bin", 0);
    folder.refuse("split range.bin -n 2 -o more", "about a range");
    folder.run(&format!("split {WAVES} -n 0 -o more"), 2);
    folder.run(&format!("split {WAVES} -n 100001 -o more"), 4);
    assert!(folder.bytes("work/base.bin") == base);
}

#[test]
fn shards_cover_a_curve_together() {
    let folder = Folder::new();
    folder.run("split --eq sin(9*x)=y --var [-5,5] -n 2 -o work", 0);
    for shard in ["work/1.shard", "work/2.shard"] {
        folder.run(&format!("solve {shard} -o {shard} --resolution 0.05"), 3);
    }
    let report = folder.merge("work", 3);
    assert!(report.gaps().is_empty() && report.exists() == Some(true));
    let has = |side: &miranda::Bounds, at: f64| side.to_f64().0 <= at && at <= side.to_f64().1;
    for x in (-49..50).map(|tenths| f64::from(tenths) / 10.0) {
        let mut patches = report.patches().iter().map(|patch| &patch.bounds);
        assert!(patches.any(|sides| has(&sides[0], x) && has(&sides[1], (9.0 * x).sin())));
    }
}
