//! From single measurements to rows, and from rows to a table or JSON.

use anyhow::{Context, Result, bail, ensure};
use serde_json::{Value, json};

/// A case's figure beside that of its best peer. Lower is better in every unit.
pub(super) struct Row {
    pub(super) case: String,
    pub(super) unit: String,
    pub(super) ours: f64,
    pub(super) peer: Option<Peer>,
}

pub(super) struct Peer {
    pub(super) name: String,
    pub(super) value: f64,
}

/// Merges the JSON lines that the harness wrote, keeping the order of our measurements.
pub(super) fn merge(measurements: &str) -> Result<Vec<Row>> {
    let mut rows: Vec<Row> = Vec::new();
    let mut peers = Vec::new();
    for line in measurements.lines() {
        let fields: Value = serde_json::from_str(line)?;
        let text = |key: &str| fields[key].as_str().map(str::to_owned);
        let (Some(case), Some(unit), Some(value)) =
            (text("case"), text("unit"), fields["value"].as_f64())
        else {
            bail!("not a measurement: {line}");
        };
        if let Some(name) = text("peer") {
            peers.push((case, Peer { name, value }));
        } else {
            ensure!(
                rows.iter().all(|row| row.case != case),
                "`{case}` has two figures of ours"
            );
            rows.push(Row {
                case,
                unit,
                ours: value,
                peer: None,
            });
        }
    }
    for (case, peer) in peers {
        let row = rows.iter_mut().find(|row| row.case == case);
        let row = row.with_context(|| format!("`{case}` has no figure of ours"))?;
        if row.peer.as_ref().is_none_or(|best| peer.value < best.value) {
            row.peer = Some(peer);
        }
    }
    Ok(rows)
}

pub(super) fn json(suite: &str, rows: &[Row]) -> String {
    let line = |row: &Row| {
        // Spelled out, because a JSON map would sort the keys.
        format!(
            "{{\"suite\":{},\"case\":{},\"unit\":{},\"ours\":{},\"peer\":{},\"peer_name\":{}}}\n",
            json!(suite),
            json!(row.case),
            json!(row.unit),
            json!(row.ours),
            json!(row.peer.as_ref().map(|peer| peer.value)),
            json!(row.peer.as_ref().map(|peer| &peer.name)),
        )
    };
    rows.iter().map(line).collect()
}

/// A Markdown table, aligned for the terminal.
pub(super) fn table(suite: &str, rows: &[Row]) -> String {
    let header = [suite, "unit", "ours", "peer", "peer ÷ ours", "best peer"].map(str::to_owned);
    let body = rows.iter().map(|row| {
        let [value, ratio, name] = row.peer.as_ref().map_or_else(Default::default, |peer| {
            [
                figure(peer.value),
                figure(peer.value / row.ours),
                peer.name.clone(),
            ]
        });
        [
            row.case.clone(),
            row.unit.clone(),
            figure(row.ours),
            value,
            ratio,
            name,
        ]
    });
    let mut lines: Vec<[String; 6]> = std::iter::once(header).chain(body).collect();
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

    const MEASUREMENTS: &str = r#"{"case":"rank","unit":"ns","peer":"slow","value":9.0}
{"case":"rank","unit":"ns","peer":null,"value":2.0}
{"case":"space","unit":"bits","peer":null,"value":0.5}
{"case":"rank","unit":"ns","peer":"a \"fast\" one","value":3.0}
{"case":"rank","unit":"ns","peer":"middling","value":4.0}"#;

    #[test]
    fn a_row_shows_its_best_peer_or_none() {
        let expected = r#"{"suite":"s","case":"rank","unit":"ns","ours":2.0,"peer":3.0,"peer_name":"a \"fast\" one"}
{"suite":"s","case":"space","unit":"bits","ours":0.5,"peer":null,"peer_name":null}
"#;
        assert_eq!(json("s", &merge(MEASUREMENTS).unwrap()), expected);
    }

    #[test]
    fn the_table_gives_the_ratio_of_peer_to_ours() {
        let expected = r#"
| s     | unit |  ours | peer | peer ÷ ours | best peer    |
| ----- | ---- | ----- | ---- | ----------- | ------------ |
| rank  | ns   |  2.00 | 3.00 |        1.50 | a "fast" one |
| space | bits | 0.500 |      |             |              |
"#;
        assert_eq!(table("s", &merge(MEASUREMENTS).unwrap()), expected);
    }

    #[test]
    fn a_case_needs_exactly_one_figure_of_ours() {
        let lines: Vec<&str> = MEASUREMENTS.lines().collect();
        assert!(merge(lines[0]).is_err());
        assert!(merge(&[lines[1], lines[1]].join("\n")).is_err());
    }
}
