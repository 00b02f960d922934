//! Rows as a table or as JSON.

use serde_json::json;

use super::row::{Row, Spread};

pub(super) fn json(suite: &str, rows: &[Row]) -> String {
    let line = |row: &Row| {
        let peer = row.peer.as_ref();
        // A list, because a JSON map would sort the keys.
        let fields = [
            ("suite", json!(suite)),
            ("case", json!(row.case)),
            ("unit", json!(row.unit)),
            ("ours", json!(row.ours.median)),
            ("peer", json!(peer.map(|peer| peer.value))),
            ("peer_name", json!(peer.map(|peer| &peer.name))),
            ("ratio", json!(peer.map(|peer| peer.ratio.median))),
            ("ratio_low", json!(peer.map(|peer| peer.ratio.low))),
            ("ratio_high", json!(peer.map(|peer| peer.ratio.high))),
            ("ours_low", json!(row.ours.low)),
            ("ours_high", json!(row.ours.high)),
        ];
        let fields = fields.map(|(key, value)| format!("\"{key}\":{value}"));
        format!("{{{}}}\n", fields.join(","))
    };
    rows.iter().map(line).collect()
}

/// The case, its unit, our figure, the peer's, their ratio and the peer's name. The spread shown is
/// the ratio's, or ours if there is no peer.
pub(super) fn cells(row: &Row) -> [String; 6] {
    let [ours, value, ratio, name] = match &row.peer {
        Some(peer) => [
            figure(row.ours.median),
            figure(peer.value),
            spread(peer.ratio),
            peer.name.clone(),
        ],
        None => [
            spread(row.ours),
            String::new(),
            String::new(),
            String::new(),
        ],
    };
    [row.case.clone(), row.unit.clone(), ours, value, ratio, name]
}

/// A line to show as soon as a case has run.
pub(super) fn progress(row: &Row) -> String {
    let [case, unit, ours, _, ratio, name] = cells(row);
    let line = format!("{case:<36} {ours:>20} {unit:<6} {ratio:>20} {name}");
    line.trim_end().into()
}

/// A Markdown table, aligned for the terminal.
pub(super) fn table(suite: &str, rows: &[Row]) -> String {
    let header = [suite, "unit", "ours", "peer", "peer ÷ ours", "best peer"].map(str::to_owned);
    let mut lines: Vec<[String; 6]> = std::iter::once(header)
        .chain(rows.iter().map(cells))
        .collect();
    let widths: [usize; 6] = std::array::from_fn(|column| {
        lines
            .iter()
            .map(|line| line[column].chars().count())
            .fold(0, usize::max)
    });
    lines.insert(1, widths.map(|width| "-".repeat(width)));

    let mut table = String::from("\n");
    for line in lines {
        for (column, (cell, width)) in line.iter().zip(widths).enumerate() {
            table += &match column {
                2..=4 => format!("| {cell:>width$} "),
                _ => format!("| {cell:<width$} "),
            };
        }
        table += "|\n";
    }
    table
}

/// The median, and the least and the greatest if they differ.
pub(super) fn spread(spread: Spread) -> String {
    let [median, low, high] = [spread.median, spread.low, spread.high].map(figure);
    if low == high {
        median
    } else {
        format!("{median} ({low}–{high})")
    }
}

/// Three significant digits, or all the digits before the point.
pub(super) fn figure(value: f64) -> String {
    let magnitude = if value.is_normal() {
        value.abs().log10().floor()
    } else {
        2.0
    };
    let decimals = (2.0 - magnitude).max(0.0) as usize;
    format!("{value:.decimals$}")
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rows() -> [Row; 2] {
        [
            Row::example(
                "rank",
                &[2.0, 2.0, 4.0],
                Some(("a \"fast\" one", [3.0, 4.0, 3.0])),
            ),
            Row::example("space", &[0.5], None),
        ]
    }

    #[test]
    fn json_gives_the_ratio_and_its_spread_or_null() {
        let expected = r#"{"suite":"s","case":"rank","unit":"ns","ours":2.0,"peer":3.0,"peer_name":"a \"fast\" one","ratio":1.5,"ratio_low":0.75,"ratio_high":2.0,"ours_low":2.0,"ours_high":4.0}
{"suite":"s","case":"space","unit":"ns","ours":0.5,"peer":null,"peer_name":null,"ratio":null,"ratio_low":null,"ratio_high":null,"ours_low":0.5,"ours_high":0.5}
"#;
        assert_eq!(json("s", &rows()), expected);
    }

    #[test]
    fn the_table_gives_the_ratio_of_peer_to_ours() {
        let expected = r#"
| s     | unit |  ours | peer |       peer ÷ ours | best peer    |
| ----- | ---- | ----- | ---- | ----------------- | ------------ |
| rank  | ns   |  2.00 | 3.00 | 1.50 (0.750–2.00) | a "fast" one |
| space | ns   | 0.500 |      |                   |              |
"#;
        assert_eq!(table("s", &rows()), expected);
    }
}
