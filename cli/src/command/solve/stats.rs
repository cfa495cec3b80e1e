//! The counts of a search, for `solve --stats`.

use crate::{
    Report,
    command::shared::{delivery::Answer, exit::Exit},
};
use miranda_solver::{Stats, Test};
use serde_json::{Map, json};

pub struct WithStats {
    pub report: Report,
    pub stats: Stats,
}

impl Answer for WithStats {
    fn json(&self) -> String {
        let stats = &self.stats;
        let mut predicates = Map::new();
        for (name, [tried, succeeded]) in Test::NAMES.into_iter().zip(stats.tests) {
            predicates.insert(name.into(), json!({"tried": tried, "succeeded": succeeded}));
        }
        let mut object = self.report.json_value();
        object["stats"] = json!({
            "boxes": stats.boxes,
            "depth": stats.depth,
            "smallest_width_log2": stats.smallest,
            "precision": stats.precision,
            "predicates": predicates,
        });
        object.to_string()
    }

    fn text(&self) -> String {
        format!("{}\n{}", self.report.text(), table(&self.stats))
    }

    fn exit(&self) -> Exit {
        self.report.exit()
    }
}

fn table(stats: &Stats) -> String {
    let smallest = match stats.smallest {
        Some(exponent) => format!("2^{exponent}"),
        None => "none".into(),
    };
    let (boxes, depth, bits) = (stats.boxes, stats.depth, stats.precision);
    let plural = if boxes == 1 { "" } else { "es" };
    let mut text = format!(
        "{boxes} box{plural}, depth {depth}, smallest width {smallest}, precision {bits} bits\n"
    );
    text += "predicate        tried   succeeded    rate\n";
    for (name, [tried, succeeded]) in Test::NAMES.into_iter().zip(stats.tests) {
        if tried > 0 {
            let rate = 100.0 * succeeded as f64 / tried as f64;
            text += &format!("{name:<10}{tried:>12}{succeeded:>12}{rate:>7.1}%\n");
        }
    }
    text
}
