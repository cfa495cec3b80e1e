//! The report as one page. All that is proved is plain HTML; only the picture needs the script.

use super::{
    data, escape, grouped,
    rules::{LEGEND, Rule},
    scene::Scene,
    shortened,
    tiles::{Budget, Tiling},
};
use miranda_check::internal::{certain, harmless};
use miranda_check::{Bounds, Report};

/// Bytes of the page, at most, for the tiles, for the roots and for the undecided regions.
const TILE_BYTES: usize = 4_500_000;
const ROOT_BYTES: usize = 300_000;
const REGION_BYTES: usize = 100_000;
const PROBLEM_BYTES: usize = 200_000;

pub fn budget(scene: &Scene) -> Budget {
    let unknowns = scene.axes.len();
    let evidence = (160 + 40 * unknowns).min(600);
    Budget {
        tiles: (TILE_BYTES / (50 + 12 * unknowns + evidence / 2)).max(20),
        evidence,
        root_evidence: 6000,
        all_root_evidence: 1_000_000,
    }
}

fn document(title: Option<&str>, verdict: &str, claim: &str, body: &str) -> String {
    let name = escape(&harmless(title.unwrap_or("Certificate")));
    let (class, style) = (verdict.to_lowercase(), include_str!("page.css"));
    format!(
        r#"<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{verdict}: {name}</title>
<style>
{style}</style>
</head>
<body>
<main>
<header class="{class}">
<p class="file">Miranda report · <bdi>{name}</bdi></p>
<h1><span id="verdict">{verdict}</span> {}</h1>
</header>
{body}</main>
</body>
</html>
"#,
        escape(claim)
    )
}

pub fn rejection(reason: &str, title: Option<&str>) -> String {
    let body = format!(
        "<section><h2>Why</h2>\n<pre>{}</pre></section>\n",
        escape(reason)
    );
    document(title, "REJECTED", "This certificate proves nothing.", &body)
}

pub fn page(scene: &Scene, tiling: &Tiling, title: Option<&str>) -> String {
    let report = scene.report;
    let roots = fitting(report.roots().iter().map(|root| &root.bounds), ROOT_BYTES);
    let regions = fitting(report.undecided().iter().map(|r| &r.bounds), REGION_BYTES);
    let mut body = format!("<p class=\"lead\">{}</p>\n", meaning(scene));
    body += &ranges(scene);
    body += &picture(scene, tiling);
    body += &root_table(report, roots);
    body += &region_table(report, regions);
    body += &problem(report);
    body += &rule_table(tiling);
    body += &identity(report, tiling);
    if !scene.axes.is_empty() {
        let data = data::json(scene, tiling, roots, regions);
        let script = [include_str!("curves.js"), include_str!("page.js")].join("\n");
        body += &format!("<script type=\"application/json\" id=\"data\">{data}</script>\n");
        body += &format!("<script type=\"module\">\n{script}</script>\n");
    }
    document(title, scene.verdict(), &report.summary(), &body)
}

/// How many of the first boxes take no more than so many bytes; at least one, if there is one.
fn fitting<'a>(boxes: impl Iterator<Item = &'a Vec<Bounds>>, bytes: usize) -> usize {
    let mut used = 0;
    let fits = |bounds: &&Vec<Bounds>| {
        let before = used;
        used += bounds
            .iter()
            .map(|b| 20 + b.lower.len() + b.upper.len())
            .sum::<usize>();
        before < bytes
    };
    boxes.take_while(fits).count()
}

fn meaning(scene: &Scene) -> &'static str {
    match (scene.is_range(), scene.report.is_complete()) {
        (true, true) => {
            "The checker has proved every step in exact arithmetic. The least and the greatest \
             value of the expression over the region lie in the intervals below."
        }
        (true, false) => {
            "The checker has proved every step in exact arithmetic, and the intervals below hold. \
             An infinite end means that no bound is proved on that side."
        }
        (false, true) if scene.roots.is_empty() => {
            "The checker has proved every step in exact arithmetic. No point of the region solves \
             the problem below."
        }
        (false, true) => {
            "The checker has proved every step in exact arithmetic. Each root listed below lies \
             alone in its box, and the region holds no other."
        }
        (false, false) => {
            "The checker has proved every step in exact arithmetic, and each root listed below \
             lies alone in its box. <strong>The undecided regions may hold more roots.</strong> \
             The rest of the region holds none."
        }
    }
}

fn section(heading: &str, content: &str) -> String {
    format!("<section>\n<h2>{heading}</h2>\n{content}</section>\n")
}

/// The cells of `rows` are HTML already.
fn table(id: &str, heads: &[&str], rows: impl Iterator<Item = Vec<String>>) -> String {
    let heads: String = heads
        .iter()
        .map(|head| format!("<th>{}", escape(head)))
        .collect();
    let rows: String = rows
        .map(|cells| format!("<tr><td>{}\n", cells.join("<td>")))
        .collect();
    format!(
        "<div class=\"scroll\"><table id=\"{id}\">\n<thead><tr>{heads}</thead>\n<tbody>\n{rows}</tbody></table></div>\n"
    )
}

fn interval(bounds: &Bounds) -> String {
    escape(&format!("[{}, {}]", bounds.lower, bounds.upper))
}

fn left_out(shown: usize, all: usize) -> String {
    match shown < all {
        true => format!(
            "<p class=\"note\">Only the first {} of {} are listed and drawn. <code>check --json</code> prints them all.</p>\n",
            grouped(shown as u64),
            grouped(all as u64)
        ),
        false => String::new(),
    }
}

fn ranges(scene: &Scene) -> String {
    if !scene.is_range() {
        return String::new();
    }
    let ranges = scene.report.ranges().into_iter();
    let ends = ranges.flat_map(|range| match range {
        Some(range) => [interval(&range.min), interval(&range.max)],
        None => ["none: the expression is defined nowhere in the region"; 2].map(String::from),
    });
    let rows = scene.cases.iter().zip(ends).map(|(case, ends)| {
        let values = scene.axes.iter().zip(case.witness.iter().flatten());
        let values: Vec<_> = values
            .map(|(axis, at)| format!("{} = {at:?}", axis.name))
            .collect();
        vec![escape(&case.name), ends, escape(&values.join(", "))]
    });
    section(
        "Range",
        &table("ranges", &["extremum", "lies in", "best point"], rows),
    )
}

fn picture(scene: &Scene, tiling: &Tiling) -> String {
    if scene.axes.is_empty() {
        return String::new();
    }
    let mut notes =
        vec!["The picture is drawn in floating point, and is no part of the proof.".to_owned()];
    if let (boxes @ 1.., steps) = tiling.merged() {
        let [all, steps, boxes] = [tiling.counts.iter().sum(), steps, boxes].map(grouped);
        notes.push(format!(
            "<span id=\"merged\">To keep this page small, {steps} steps in smaller boxes, \
             of {all} in all, are merged into {boxes} grey boxes.</span> The checker has verified them all."
        ));
    }
    if scene.is_range() {
        notes.push(
            "Here a solution is a point whose value would be beyond the extremum's interval."
                .into(),
        );
    }
    if scene.all_cases() > scene.cases.len() {
        let (drawn, all) = (scene.cases.len(), scene.all_cases());
        notes.push(format!("Only the first {drawn} of {all} cases are drawn."));
    }
    if !scene.cases[0].constants.is_empty() {
        notes.push("Curves are for the middle values of the interval constants.".into());
    }
    let notes = notes.join(" ");
    let content = format!(
        r#"<noscript><p class="note">The picture needs JavaScript. Everything that is proved is shown without it.</p></noscript>
<div id="controls"></div>
<div id="stage">
<div><canvas id="canvas" tabindex="0" role="img" aria-label="The subdivision of the region. Arrow keys move it, plus and minus zoom, and Enter selects the box in the middle."></canvas>
<div id="legend"></div></div>
<aside id="evidence" aria-live="polite"><h3>Evidence</h3><p>Click a box or a root to see the step that proves it. Scroll to zoom, and drag to move.</p></aside>
</div>
<p class="note">{notes}</p>
"#
    );
    section("The proof", &content)
}

fn root_table(report: &Report, shown: usize) -> String {
    if shown == 0 {
        return String::new();
    }
    let roots = report.roots().iter().zip(&report.outcome().census.roots);
    let rows = roots
        .take(shown)
        .zip(1..)
        .map(|((root, (cuboid, _)), number)| {
            let lead = [
                format!("<button>{number}</button>"),
                root.location.to_string(),
            ];
            let values = cuboid.iter().map(|range| escape(&certain(range, 15)));
            lead.into_iter().chain(values).collect()
        });
    let heads = [&["root", "location"][..], &report.variables()].concat();
    let note = "<p class=\"note\">Every digit shown is certain. Choose a root for its box and its proof. \
                One on the <i>boundary</i> is too near an edge of the region to tell whether it lies within.</p>\n";
    let content = table("roots", &heads, rows) + &left_out(shown, report.roots().len()) + note;
    section("Roots", &content)
}

fn region_table(report: &Report, shown: usize) -> String {
    if shown == 0 {
        return String::new();
    }
    let regions = &report.undecided()[..shown];
    let rows = regions.iter().zip(1..).map(|(region, number)| {
        let lead = [format!("<button>{number}</button>"), escape(region.reason)];
        lead.into_iter()
            .chain(region.bounds.iter().map(interval))
            .collect()
    });
    let heads = [&["region", "reason"][..], &report.variables()].concat();
    let hints = regions.iter().map(|region| (region.reason, region.hint));
    let hints: String = (hints.collect::<std::collections::BTreeSet<_>>().iter())
        .map(|(reason, hint)| format!("<p class=\"note\"><b>{reason}:</b> {}.</p>\n", escape(hint)))
        .collect();
    let note = "<p class=\"note\">A reason is the solver's diagnosis, and is not proved.</p>\n";
    let table = table("undecided", &heads, rows) + &left_out(shown, report.undecided().len());
    section("Undecided regions", &(table + &hints + note))
}

fn problem(report: &Report) -> String {
    let text = report.problem();
    let rest = match text.len() > PROBLEM_BYTES {
        true => " It is cut short here; <code>check --statement</code> prints all of it.",
        false => "",
    };
    let content = format!(
        "<pre class=\"scroll\" id=\"problem\">{}</pre>\n<p class=\"note\">This is the problem that the \
         certificate holds, in normal form. <code>check TRACE --problem FILE</code> confirms that it is yours.{rest}</p>\n",
        escape(&shortened(text, PROBLEM_BYTES))
    );
    section("Problem", &content)
}

fn rule_table(tiling: &Tiling) -> String {
    let used = LEGEND.iter().zip(tiling.counts).enumerate();
    let rows = used
        .filter(|(_, (_, count))| *count > 0)
        .map(|(at, (rule, count))| {
            let swatch = match at < Rule::Merged as usize {
                true => format!(
                    "<i class=\"swatch\" style=\"background:{}\"></i>",
                    rule.colour
                ),
                false => "<i class=\"swatch none\"></i>".into(),
            };
            vec![swatch + rule.name, grouped(count), rule.meaning.into()]
        });
    section(
        "Rules used",
        &table("rules", &["rule", "steps", "what it proves"], rows),
    )
}

fn identity(report: &Report, tiling: &Tiling) -> String {
    let [steps, pieces] = [report.outcome().steps, tiling.pieces].map(|n| grouped(n as u64));
    let content = format!(
        "<dl>\n<dt>Certificate SHA-256<dd><code>{}</code>\n<dt>Statement SHA-256<dd><code>{}</code>\n\
         <dt>Steps<dd>{steps}\n<dt>Pieces<dd>{pieces}\n<dt>Checker<dd>Miranda {}\n</dl>\n\
         <p class=\"note\">A page can be edited. To be sure of the result, run <code>check</code> on the \
         certificate, and compare the digests.</p>\n",
        report.certificate_sha256(),
        report.statement_sha256(),
        env!("CARGO_PKG_VERSION")
    );
    section("Certificate", &content)
}
