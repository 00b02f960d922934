//! The chart of batch queries: a row for each case, and our time and the peer's on a log scale.

use std::fmt::{self, Write};

use super::report::figure;
use super::row::{Peer, Row};

const CASE_PREFIX: &str = "batch/";

const WIDTH: f64 = 790.0;
const LEFT: f64 = 150.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 84.0;
const ROW_HEIGHT: f64 = 32.0;

const OUR_COLOUR: &str = "#0072b2";
const PEER_COLOUR: &str = "#d55e00";

/// An SVG of the batch cases that have a peer, if there are any.
pub(super) fn draw(rows: &[Row]) -> Option<String> {
    let pairs: Vec<(&Row, &Peer)> = rows
        .iter()
        .filter(|row| row.case.starts_with(CASE_PREFIX) && row.unit == "ns")
        .filter_map(|row| Some((row, row.peer.as_ref()?)))
        .filter(|(row, peer)| row.ours.median > 0.0 && peer.value > 0.0)
        .collect();
    let times = pairs
        .iter()
        .flat_map(|(row, peer)| [row.ours.median, peer.value]);
    let mut chart = Chart {
        svg: String::new(),
        lowest_decade: times.clone().reduce(f64::min)?.log10().floor() as i32,
        highest_decade: times.reduce(f64::max)?.log10().floor() as i32 + 1,
        bottom: TOP + ROW_HEIGHT * pairs.len() as f64,
    };
    chart.write(&pairs).expect("a string takes any text");
    Some(chart.svg)
}

struct Chart {
    svg: String,
    lowest_decade: i32,
    highest_decade: i32,
    bottom: f64,
}

impl Chart {
    fn write(&mut self, pairs: &[(&Row, &Peer)]) -> fmt::Result {
        let height = self.bottom + 56.0;
        writeln!(
            self.svg,
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}" viewBox="0 0 {WIDTH} {height}" font-family="sans-serif" font-size="13">
<rect width="100%" height="100%" fill="white"/>
<text x="16" y="28" font-size="16" font-weight="bold">A shortest absent word of a range, in a batch</text>"#
        )?;
        self.headings(pairs)?;
        self.axis()?;
        for (index, (row, peer)) in pairs.iter().enumerate() {
            self.row(TOP + ROW_HEIGHT * (index as f64 + 0.5), row, peer)?;
        }
        writeln!(self.svg, "</svg>")
    }

    fn headings(&mut self, pairs: &[(&Row, &Peer)]) -> fmt::Result {
        let first = pairs[0].1.name.as_str();
        let is_one_peer = pairs.iter().all(|(_, peer)| peer.name == first);
        let y = TOP - 20.0;
        self.text(16.0, y, "start", "range length")?;
        self.dot(LEFT + 6.0, y, OUR_COLOUR)?;
        self.text(LEFT + 18.0, y, "start", "isaw")?;
        self.dot(LEFT + 86.0, y, PEER_COLOUR)?;
        self.text(
            LEFT + 98.0,
            y,
            "start",
            if is_one_peer { first } else { "best peer" },
        )?;
        self.text(WIDTH - 16.0, y, "end", "peer ÷ isaw")
    }

    fn axis(&mut self) -> fmt::Result {
        for decade in self.lowest_decade..=self.highest_decade {
            let time = 10_f64.powi(decade);
            let x = self.x(time);
            self.line((x, TOP), (x, self.bottom), "#e2e2e2")?;
            let (amount, unit) = in_best_unit(time);
            self.text(x, self.bottom + 14.0, "middle", &format!("{amount} {unit}"))?;
        }
        self.text(
            (LEFT + RIGHT) / 2.0,
            self.bottom + 38.0,
            "middle",
            "time a query (log scale; lower is better)",
        )
    }

    fn row(&mut self, y: f64, row: &Row, peer: &Peer) -> fmt::Result {
        self.text(
            16.0,
            y,
            "start",
            &with_superscripts(&row.case[CASE_PREFIX.len()..]),
        )?;
        self.line(
            (self.x(row.ours.median), y),
            (self.x(peer.value), y),
            "#888",
        )?;
        let ours_is_left = row.ours.median <= peer.value;
        for (time, colour, is_left) in [
            (row.ours.median, OUR_COLOUR, ours_is_left),
            (peer.value, PEER_COLOUR, !ours_is_left),
        ] {
            let (offset, anchor) = if is_left {
                (-10.0, "end")
            } else {
                (10.0, "start")
            };
            let (amount, unit) = in_best_unit(time);
            self.dot(self.x(time), y, colour)?;
            self.text(
                self.x(time) + offset,
                y,
                anchor,
                &format!("{} {unit}", figure(amount)),
            )?;
        }
        self.text(WIDTH - 16.0, y, "end", &figure(peer.ratio.median))
    }

    fn x(&self, time: f64) -> f64 {
        let decades = f64::from(self.highest_decade - self.lowest_decade);
        LEFT + (RIGHT - LEFT) * (time.log10() - f64::from(self.lowest_decade)) / decades
    }

    /// `y` is the middle of the line of text.
    fn text(&mut self, x: f64, y: f64, anchor: &str, text: &str) -> fmt::Result {
        let text = text
            .replace('&', "&amp;")
            .replace('<', "&lt;")
            .replace('>', "&gt;");
        writeln!(
            self.svg,
            r#"<text x="{x:.1}" y="{:.1}" text-anchor="{anchor}">{text}</text>"#,
            y + 4.5
        )
    }

    fn dot(&mut self, x: f64, y: f64, colour: &str) -> fmt::Result {
        writeln!(
            self.svg,
            r#"<circle cx="{x:.1}" cy="{y:.1}" r="5.5" fill="{colour}"/>"#
        )
    }

    fn line(&mut self, (x1, y1): (f64, f64), (x2, y2): (f64, f64), colour: &str) -> fmt::Result {
        writeln!(
            self.svg,
            r#"<path d="M{x1:.1} {y1:.1}L{x2:.1} {y2:.1}" stroke="{colour}"/>"#
        )
    }
}

fn in_best_unit(nanoseconds: f64) -> (f64, &'static str) {
    let units = [(1e9, "s"), (1e6, "ms"), (1e3, "µs")];
    let (size, unit) = units
        .into_iter()
        .find(|&(size, _)| nanoseconds >= size)
        .unwrap_or((1.0, "ns"));
    (nanoseconds / size, unit)
}

/// `10^4` as `10⁴`.
fn with_superscripts(label: &str) -> String {
    const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let mut raised = false;
    let convert = |letter: char| match letter.to_digit(10) {
        Some(digit) if raised => Some(SUPERSCRIPTS[digit as usize]),
        _ => {
            raised = letter == '^';
            (!raised).then_some(letter)
        }
    };
    label.chars().filter_map(convert).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn row(case: &str, ours: f64, peer: Option<f64>) -> Row {
        Row::example(case, &[ours], peer.map(|value| ("<rescan>", [value])))
    }

    #[test]
    fn only_batches_with_a_peer_are_drawn() {
        assert!(draw(&[row("limit", 5.0, Some(9.0)), row("batch/32", 5.0, None)]).is_none());
    }

    #[test]
    fn times_lie_on_a_log_scale_with_their_labels() {
        // Four decades, so 1 µs is in the middle.
        let svg = draw(&[
            row("batch/10^4", 10.0, Some(1000.0)),
            row("batch/32", 20.0, Some(25_000.0)),
        ])
        .unwrap();
        for part in [
            "M150.0 100.0L385.0 100.0",
            ">10⁴<",
            ">25.0 µs<",
            ">1250<",
            "&lt;rescan&gt;",
        ] {
            assert!(svg.contains(part), "no {part} in {svg}");
        }
    }
}
