//! Uses pages in headless Chromium, which is found through `CHROMIUM` or on the `PATH`.

use super::*;
use std::{
    env,
    fs::{self, File},
    path::{Path, PathBuf},
    process::{Command, Stdio},
    time::{Duration, Instant},
};

/// Without these, Chromium tries to reach its maker's servers.
const FLAGS: &str = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
    --disable-background-networking --disable-component-update --disable-dev-shm-usage \
    --window-size=1200,1000 --dump-dom";

fn chromium() -> Option<PathBuf> {
    let path = env::var_os("PATH").unwrap_or_default();
    let names = ["chromium", "chromium-browser", "google-chrome"];
    let mut places = env::split_paths(&path).flat_map(|folder| names.map(|name| folder.join(name)));
    let chosen = env::var_os("CHROMIUM").map(PathBuf::from);
    chosen.or_else(|| places.find(|place| place.is_file()))
}

/// A folder that this process has made belongs to its user.
fn is_root(own_folder: &Path) -> bool {
    #[cfg(unix)]
    return std::os::unix::fs::MetadataExt::uid(&fs::metadata(own_folder).unwrap()) == 0;
    #[cfg(not(unix))]
    return false;
}

/// Runs a scenario of `user.js` on the page, and requires that it passes.
fn play(scenario: &str, page: impl FnOnce() -> String) {
    let chromium = chromium().expect("install Chromium, or set CHROMIUM to its path");
    let folder = tempfile::tempdir().unwrap();
    let [file, dump, log] = ["page.html", "dump", "log"].map(|name| folder.path().join(name));
    let user = include_str!("user.js");
    let script = format!("<script type=\"module\">{user}\nplay(\"{scenario}\");</script></body>");
    fs::write(&file, page().replace("</body>", &script)).unwrap();
    let mut browser = Command::new(chromium)
        .args(FLAGS.split_whitespace())
        .args(is_root(folder.path()).then_some("--no-sandbox"))
        .arg(format!(
            "--user-data-dir={}",
            folder.path().join("profile").display()
        ))
        .arg(&file)
        .stdin(Stdio::null())
        .stdout(File::create(&dump).unwrap())
        .stderr(File::create(&log).unwrap())
        .spawn()
        .unwrap();
    let deadline = Instant::now() + Duration::from_secs(300);
    while browser.try_wait().unwrap().is_none() {
        if Instant::now() > deadline {
            browser.kill().unwrap();
        }
        std::thread::sleep(Duration::from_millis(50));
    }
    let [dump, log] = [dump, log].map(|file| fs::read_to_string(file).unwrap());
    assert!(
        dump.contains("data-result="),
        "the scenario did not run: {log}"
    );
    assert_eq!(between(&dump, "data-result=\"", "\""), "passed");
}

#[test]
#[ignore = "needs Chromium"]
fn boxes_and_roots_show_their_evidence_and_the_view_moves() {
    play("plane", || page(&certificate(CROSSING, "[-3,3]")));
}

#[test]
#[ignore = "needs Chromium"]
fn axes_and_slices_can_be_chosen() {
    play("space", || page(&certificate(SPHERE, "[-1e8,1e8]")));
}

#[test]
#[ignore = "needs Chromium"]
fn a_range_has_a_picture_for_each_extremum() {
    play("range", || page(&range_certificate("x^3 - x", "[-1,1]")));
}

#[test]
#[ignore = "needs Chromium"]
fn one_unknown_has_a_graph() {
    play("graph", || page(&certificate(&["tan(x) = x"], "[1,9]")));
}

#[test]
#[ignore = "needs Chromium"]
fn a_set_is_shown_alone_at_first() {
    play("set", || page(&cover(&["x^2 + y^2 < 3"], "[-2,2]", "0.1")));
}
