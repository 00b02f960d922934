//! The tables of `docs/performance.md`. The page chooses its cases, and a run fills in their figures.
//!
//! A table belongs to the suite that a comment before it names. It is a list, with a case in each
//! line, or a grid, where a line's label takes the place of the `…` in each column's heading:
//!
//! ```text
//! <!-- bench rmq -->
//! | case | unit | ours | peer | peer ÷ ours | best peer |
//! |---|---|--:|--:|--:|---|
//! | `build` | ns | 5.00 | 30.0 | 6.00 (5.90–6.20) | a crate |
//!
//! <!-- bench rmq -->
//! | values | `build/…` | `space/…` |
//! |---|--:|--:|
//! | `sorted` | 9.10, ×2.40 (2.30–2.60) | 1.15 |
//! ```

use anyhow::{Result, bail};

use super::report::{self, figure, spread};
use super::row::{Peer, Row, Spread};

const BLANK: char = '…';

/// The page with the figures of `rows` in it, and the cases for which it has no place.
pub(super) fn update<'a>(
    page: &str,
    suite: &str,
    rows: &'a [Row],
) -> Result<(String, Vec<&'a str>)> {
    if let Some(row) = rows.iter().find(|row| row.case.contains('@')) {
        bail!(
            "`{}` ran on a stand-in, so the page is unchanged; run `cargo xtask data`, and leave out --fasta",
            row.case
        );
    }
    let mut left_out: Vec<&str> = rows.iter().map(|row| row.case.as_str()).collect();
    let mut place = |case: &str| {
        left_out.retain(|&other| other != case);
        rows.iter().find(|row| row.case == case)
    };
    let mut new = String::new();
    for (line, headings) in lines(page, suite) {
        match headings {
            Some(headings) => new += &fill(line, &cells(headings), &mut place),
            None => new += line,
        }
        new.push('\n');
    }
    Ok((new, left_out))
}

/// The medians in the suite's lists, for the cases that have a peer.
pub(super) fn rows(page: &str, suite: &str) -> Vec<Row> {
    let median = |cell: &str| Some(Spread::of(&[cell.split(' ').next()?.parse().ok()?]));
    let row = |(line, headings): (&str, Option<&str>)| {
        headings.filter(|headings| !headings.contains(BLANK))?;
        let [case, unit, ours, value, ratio, name] = cells(line).try_into().ok()?;
        Some(Row {
            case: case.trim_matches('`').into(),
            unit: unit.into(),
            ours: median(ours)?,
            peer: Some(Peer {
                name: name.into(),
                value: value.parse().ok()?,
                ratio: median(ratio)?,
            }),
        })
    };
    lines(page, suite).filter_map(row).collect()
}

/// Every line, and with those in the body of one of the suite's tables, its line of headings.
fn lines<'a>(page: &'a str, suite: &str) -> impl Iterator<Item = (&'a str, Option<&'a str>)> {
    let marker = format!("<!-- bench {suite} -->");
    let (mut is_ours, mut headings) = (false, None);
    page.lines().map(move |line| {
        if !line.starts_with('|') {
            (is_ours, headings) = (line == marker, None);
        } else if is_ours && headings.is_none() {
            headings = Some(line);
            return (line, None);
        }
        (line, headings.filter(|_| line.starts_with("| `")))
    })
}

fn cells(line: &str) -> Vec<&str> {
    let inner = line.strip_prefix('|').unwrap_or(line);
    inner.split_terminator('|').map(str::trim).collect()
}

fn fill<'a>(
    line: &str,
    headings: &[&str],
    place: &mut impl FnMut(&str) -> Option<&'a Row>,
) -> String {
    let mut cells: Vec<String> = cells(line).into_iter().map(str::to_owned).collect();
    cells.resize(headings.len(), String::new());
    let label = cells[0].trim_matches('`').to_owned();
    if headings.iter().any(|heading| heading.contains(BLANK)) {
        for (cell, heading) in cells.iter_mut().zip(headings).skip(1) {
            if let Some(row) = place(&heading.trim_matches('`').replace(BLANK, &label)) {
                *cell = grid_cell(row);
            }
        }
    } else if let Some(row) = place(&label) {
        cells.splice(1.., report::cells(row).into_iter().skip(1));
    }
    format!("| {} |", cells.join(" | "))
}

fn grid_cell(row: &Row) -> String {
    match &row.peer {
        Some(peer) => format!("{}, ×{}", figure(row.ours.median), spread(peer.ratio)),
        None => spread(row.ours),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAGE: &str = "\
<!-- bench s -->
| case | unit | ours | peer | peer ÷ ours | best peer |
|---|---|--:|--:|--:|---|
| `a` |
| `b` | ns | 1.00 | 7.00 | 7.10 (6.00–8.00) | old |

<!-- bench other -->
| case | unit | ours | peer | peer ÷ ours | best peer |
|---|---|--:|--:|--:|---|
| `a` | ns | 1.00 | 1.00 | 1.00 | old |

<!-- bench s -->
| text | `c/…` | `…/d` | `e/…` |
|---|--:|--:|--:|
| `x` | 1 | 2 | 3 |
";

    #[test]
    fn only_the_cases_that_ran_are_rewritten_in_lists_and_grids() {
        let rows = [
            Row::example("a", &[2.0, 2.0], Some(("new", [2.0, 6.0]))),
            Row::example("c/x", &[4.0], Some(("new", [2.0]))),
            Row::example("x/d", &[4.0, 6.0], None),
            Row::example("elsewhere", &[1.0], None),
        ];
        let expected = PAGE
            .replace(
                "`a` |\n",
                "`a` | ns | 2.00 | 4.00 | 2.00 (1.00–3.00) | new |\n",
            )
            .replace("| 1 | 2 |", "| 4.00, ×0.500 | 5.00 (4.00–6.00) |");
        let (page, left_out) = update(PAGE, "s", &rows).unwrap();
        assert_eq!((&page, left_out), (&expected, vec!["elsewhere"]));
        assert_eq!(update(&page, "s", &rows).unwrap().0, page);
    }

    #[test]
    fn figures_from_a_stand_in_are_refused() {
        assert!(update(PAGE, "s", &[Row::example("a@random-text", &[1.0], None)]).is_err());
    }

    #[test]
    fn a_list_is_read_back() {
        let [row] = &rows(PAGE, "s")[..] else {
            panic!("only `b` has figures")
        };
        let expected = ["b", "ns", "1.00", "7.00", "7.10", "old"];
        assert_eq!(report::cells(row), expected);
    }
}
