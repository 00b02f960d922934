//! `distance --plot`: the tree, and beside it a heat map with the genomes in the order of its leaves.

use std::ops::Range;
use std::path::Path;

use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use tasks::{DistanceMatrix, Measure, Tree};

use super::frame::split;
use super::picture::{self, Area, Drawn, INK, font, legible, text_width};
use crate::failure::Outcome;
use crate::progress;

/// With more genomes than this, neighbours share a cell and the names are left out.
const MOST_CELLS: usize = 250;
const MARGIN: i32 = 20;
const TOP: i32 = 112;
const TREE_WIDTH: i32 = 320;
/// From the least distance to the greatest.
const NEAR: [f64; 3] = [8.0, 48.0, 107.0];
const FAR: [f64; 3] = [226.0, 238.0, 249.0];
const SHADES: i32 = 32;
const DIAGONAL: RGBColor = RGBColor(0x8c, 0x88, 0x80);

struct Layout {
    /// The genome of each leaf, from top to bottom.
    leaves: Vec<usize>,
    /// Empty if they are left out.
    names: Vec<String>,
    font_size: i32,
    /// The leaves of each row and column of the map, and the pixels of a cell's side.
    groups: Vec<Range<usize>>,
    cell: i32,
    map_left: i32,
}

pub(crate) fn save_tree(
    path: &Path,
    matrix: &DistanceMatrix,
    tree: &Tree,
    measure: Measure,
) -> Outcome {
    let leaves = Vec::from_iter(tree.nodes().iter().filter_map(|node| node.genome));
    let (count, groups) = (leaves.len(), split(0..leaves.len(), MOST_CELLS));
    let mut names = Vec::from_iter(
        leaves
            .iter()
            .map(|&genome| legible(&matrix.names()[genome])),
    );
    let mut cell = (560 / count as i32).clamp(8, 64);
    if count > MOST_CELLS {
        progress::notice(format!(
            "the plot has no names, since there are over {MOST_CELLS} genomes"
        ));
        (names, cell) = (Vec::new(), 4);
    }
    let font_size = (cell + 1).min(16);
    let names_width = names
        .iter()
        .map(|name| text_width(name, font_size))
        .max()
        .unwrap_or(0)
        + 16;
    let (map_left, side) = (
        MARGIN + TREE_WIDTH + names_width,
        cell * groups.len() as i32,
    );
    let layout = Layout {
        leaves,
        names,
        font_size,
        groups,
        cell,
        map_left,
    };

    let size = (
        (map_left + side.max(260) + 2 * MARGIN).max(840),
        TOP + side + names_width + MARGIN,
    );
    let (name, strands) = (measure.name(), picture::on(matrix.strands()));
    let title =
        format!("{count} genomes by the {name} distance of their minimal absent words{strands}");
    let distance = |a, b| measure.of(&matrix.between(a, b).unwrap_or_default());
    picture::save(path, (size.0 as u32, size.1 as u32), &title, |page| {
        layout.draw_tree(page, tree)?;
        layout.draw_map(page, distance)
    })
}

impl Layout {
    /// The middle of a leaf's row, from the top of the map.
    fn middle(&self, leaf: usize) -> f64 {
        let side = f64::from(self.cell) * self.groups.len() as f64;
        (leaf as f64 + 0.5) * side / self.leaves.len() as f64
    }

    fn draw_tree(&self, page: &Area<'_>, tree: &Tree) -> Drawn {
        let (nodes, mut depths) = (tree.nodes(), vec![0.0]);
        (nodes[1..].iter()).for_each(|node| depths.push(depths[node.parent] + node.length));
        let deepest = depths.iter().copied().fold(f64::MIN_POSITIVE, f64::max);
        let x = |depth: f64| MARGIN + (depth / deepest * f64::from(TREE_WIDTH)) as i32;
        // Children come after their parent, and each fork has two, between which it is drawn.
        let (mut heights, mut leaf) = (vec![0.0; nodes.len()], self.leaves.len());
        for (number, node) in nodes.iter().enumerate().skip(1).rev() {
            if node.genome.is_some() {
                leaf -= 1;
                heights[number] = self.middle(leaf);
            }
            heights[node.parent] += heights[number] / 2.0;
        }
        let at = |node: usize| (x(depths[node]), TOP + heights[node] as i32);
        let mut names = self.names.iter();
        for (number, node) in nodes.iter().enumerate().skip(1) {
            let (fork, end) = (at(node.parent), at(number));
            page.draw(&PathElement::new([fork, (fork.0, end.1), end], INK))?;
            if let Some(name) = node.genome.and_then(|_| names.next()) {
                let right = (MARGIN + TREE_WIDTH + 4, end.1);
                page.draw(&PathElement::new([end, right], INK.mix(0.15)))?;
                let style = font(self.font_size).pos(Pos::new(HPos::Left, VPos::Center));
                page.draw_text(name, &style, (right.0 + 3, right.1))?;
            }
        }
        if deepest > f64::MIN_POSITIVE {
            let power = 10f64.powf((deepest / 2.0).log10().floor());
            let unit = [5.0, 2.0]
                .map(|times| times * power)
                .into_iter()
                .find(|&unit| unit <= deepest / 2.0);
            let (unit, y) = (unit.unwrap_or(power), TOP - 44);
            let bar = [(x(0.0), y - 4), (x(0.0), y), (x(unit), y), (x(unit), y - 4)];
            page.draw(&PathElement::new(bar, INK))?;
            page.draw_text(
                &format!("branch of {}", rounded(unit)),
                &font(15),
                (MARGIN, y + 8),
            )?;
        }
        Ok(())
    }

    fn draw_map(&self, page: &Area<'_>, distance: impl Fn(usize, usize) -> f64) -> Drawn {
        // The mean over the pairs of a cell. A genome with itself is no pair.
        let mean = |rows: &Range<usize>, columns: &Range<usize>| {
            let pairs = rows
                .clone()
                .flat_map(|a| columns.clone().map(move |b| (a, b)));
            let distances = pairs
                .filter(|(a, b)| a != b)
                .map(|(a, b)| distance(self.leaves[a], self.leaves[b]));
            let (sum, count) =
                distances.fold((0.0, 0.0), |(sum, count), own| (sum + own, count + 1.0));
            (count > 0.0).then(|| sum / count)
        };
        let row = |rows| Vec::from_iter(self.groups.iter().map(|columns| mean(rows, columns)));
        let means = Vec::from_iter(self.groups.iter().map(row));
        let all = || means.iter().flatten().flatten().copied();
        let (least, greatest) = (
            all().fold(f64::INFINITY, f64::min),
            all().fold(0.0, f64::max),
        );
        let shade = |mean: &Option<f64>| {
            let share = ((*mean)? - least) / (greatest - least).max(f64::MIN_POSITIVE);
            Some((share * f64::from(SHADES - 1)).round() as i32)
        };

        for (top, means) in (TOP..).step_by(self.cell as usize).zip(&means) {
            // Neighbours of one shade are one rectangle, which keeps the file small.
            let mut left = self.map_left;
            for cells in means.chunk_by(|a, b| shade(a) == shade(b)) {
                let right = left + self.cell * cells.len() as i32;
                let corners = [(left, top), (right, top + self.cell)];
                page.draw(&Rectangle::new(
                    corners,
                    shade(&cells[0]).map_or(DIAGONAL, colour).filled(),
                ))?;
                left = right;
            }
            // Large cells have room for their numbers.
            for (column, mean) in (0..).zip(means).filter(|_| self.cell >= 56) {
                let ink = if shade(mean) < Some(SHADES / 2) {
                    &WHITE
                } else {
                    &INK
                };
                let style = font(14)
                    .color(ink)
                    .pos(Pos::new(HPos::Center, VPos::Center));
                let middle = (
                    self.map_left + self.cell * column + self.cell / 2,
                    top + self.cell / 2,
                );
                page.draw_text(&rounded(mean.unwrap_or(0.0)), &style, middle)?;
            }
        }
        let bottom = TOP + self.cell * self.groups.len() as i32;
        for (leaf, name) in self.names.iter().enumerate() {
            let style = font(self.font_size).transform(FontTransform::Rotate270);
            let at = (self.map_left + self.middle(leaf) as i32, bottom + 6);
            page.draw_text(name, &style.pos(Pos::new(HPos::Right, VPos::Center)), at)?;
        }

        let (left, top) = (self.map_left, TOP - 54);
        for shade in 0..SHADES {
            let corners = [(left + 8 * shade, top), (left + 8 * shade + 8, top + 12)];
            page.draw(&Rectangle::new(corners, colour(shade).filled()))?;
        }
        page.draw_text(&rounded(least), &font(15), (left, top + 18))?;
        let style = font(15).pos(Pos::new(HPos::Right, VPos::Top));
        page.draw_text(&rounded(greatest), &style, (left + 8 * SHADES, top + 18))
    }
}

fn colour(shade: i32) -> RGBColor {
    let share = f64::from(shade) / f64::from(SHADES - 1);
    let [red, green, blue] =
        [0, 1, 2].map(|part| (NEAR[part] + share * (FAR[part] - NEAR[part])) as u8);
    RGBColor(red, green, blue)
}

/// With three significant digits.
fn rounded(number: f64) -> String {
    tasks::columns::spell_fraction(format!("{number:.2e}").parse().unwrap_or(number))
}
