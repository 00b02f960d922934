//! Neighbour joining (Saitou and Nei, 1987), and the tree in Newick format.

use storage::fallible;

use crate::columns::spell_fraction;
use crate::error::Result;
use crate::settings::Settings;

/// For each node, its neighbours with the lengths of the branches. The genomes come first.
type Branches = Vec<Vec<(usize, f64)>>;

/// A neighbour-joining tree, rooted at the middle of its longest path. No branch is negative, and at
/// each fork the side that has the earliest genome comes first.
#[derive(Clone, Debug, PartialEq)]
pub struct Tree {
    names: Vec<String>,
    nodes: Vec<TreeNode>,
}

/// A genome, or a point where a [`Tree`] forks.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TreeNode {
    /// The number of the node above it. The root has its own, 0.
    pub parent: usize,
    /// The length of the branch to that node.
    pub length: f64,
    /// The number of its genome, if it is a leaf.
    pub genome: Option<usize>,
}

impl Tree {
    /// There must be two `names` at least. `distance` is asked about each with each earlier one.
    #[doc(hidden)] // For the Python package; no stable interface.
    pub fn new(
        names: Vec<String>,
        distance: impl Fn(usize, usize) -> f64,
        settings: &Settings,
    ) -> Result<Self> {
        let row = |a| fallible::collect((0..a).map(|b| distance(a, b)));
        let rows = (0..names.len())
            .map(row)
            .collect::<std::result::Result<_, _>>()?;
        let mut branches = join_neighbours(rows, settings)?;
        let root = add_midpoint(&mut branches, names.len());
        put_in_order(&mut branches, root);
        let nodes = descend(&branches, root)
            .into_iter()
            .map(|(node, parent, length)| TreeNode {
                parent,
                length,
                genome: (node < names.len()).then_some(node),
            });
        Ok(Self {
            nodes: nodes.collect(),
            names,
        })
    }

    /// The root, and then each node before those below it, as Newick has them.
    pub fn nodes(&self) -> &[TreeNode] {
        &self.nodes
    }

    /// The tree as one line of Newick, with six significant digits. A name is in quotes if it has
    /// anything but letters, digits and `.-|`. That includes `_`, which Newick otherwise reads as a
    /// space.
    pub fn newick(&self) -> String {
        let (mut out, mut open) = (String::new(), Vec::new());
        let length = |node: usize| format!(":{}", spell_fraction(self.nodes[node].length));
        for (number, node) in self.nodes.iter().enumerate() {
            while let Some(ended) = open.pop_if(|last| *last != node.parent) {
                out.extend([")", &length(ended)]);
            }
            if node.parent + 1 < number {
                out.push(',');
            }
            match node.genome {
                Some(genome) => out.extend([label(&self.names[genome]), length(number)]),
                None => {
                    open.push(number);
                    out.push('(');
                }
            }
        }
        // The root has no branch.
        out.extend(
            open[1..]
                .iter()
                .rev()
                .map(|&ended| format!("){}", length(ended))),
        );
        out + ");"
    }
}

fn label(name: &str) -> String {
    if !name.is_empty()
        && name
            .chars()
            .all(|c| c.is_alphanumeric() || ".-|".contains(c))
    {
        return name.to_owned();
    }
    format!(
        "'{}'",
        name.replace(char::is_control, "_").replace('\'', "''")
    )
}

/// Row a of `rows` has the distances from cluster a to the earlier ones.
fn join_neighbours(mut rows: Vec<Vec<f64>>, settings: &Settings) -> Result<Branches> {
    let get = |rows: &[Vec<f64>], a: usize, b: usize| {
        if a == b {
            0.0
        } else {
            rows[a.max(b)][a.min(b)]
        }
    };
    let mut branches: Branches = vec![Vec::new(); rows.len()];
    // For each cluster, its top node and the sum of its distances.
    let mut tops = Vec::from_iter(0..rows.len());
    let mut sums = Vec::from_iter(
        tops.iter()
            .map(|&a| tops.iter().map(|&b| get(&rows, a, b)).sum::<f64>()),
    );
    while rows.len() > 2 {
        settings.check_stop()?;
        // Join the pair for which (n − 2) times their distance, less the sums of each one's
        // distances, is least.
        let others = (rows.len() - 2) as f64;
        let (mut least, mut a, mut b) = (f64::INFINITY, 1, 0);
        for (later, row) in rows.iter().enumerate() {
            for (earlier, (distance, sum)) in row.iter().zip(&sums).enumerate() {
                let criterion = others * distance - sum - sums[later];
                if criterion < least {
                    (least, a, b) = (criterion, later, earlier);
                }
            }
        }
        // If the distances fit no tree, one branch may come out negative. The other then has all.
        let (between, fork) = (rows[a][b], branches.len());
        let to_a = (between + (sums[a] - sums[b]) / others) / 2.0;
        let to_a = to_a.min(between).max(0.0);
        branches.push(Vec::new());
        link(&mut branches, fork, tops[b], between - to_a);
        link(&mut branches, fork, tops[a], to_a);

        // The joined cluster takes the place of b, and the last one that of a.
        (tops[b], sums[b]) = (fork, 0.0);
        for other in (0..rows.len()).filter(|other| ![a, b].contains(other)) {
            let both = get(&rows, a, other) + get(&rows, b, other);
            let joined = (both - between) / 2.0;
            rows[b.max(other)][b.min(other)] = joined;
            sums[other] += joined - both;
            sums[b] += joined;
        }
        let last = rows.pop().unwrap_or_default();
        for (other, &distance) in last.iter().enumerate().filter(|&(other, _)| other != a) {
            if let Some(row) = rows.get_mut(a.max(other)) {
                row[a.min(other)] = distance;
            }
        }
        tops.swap_remove(a);
        sums.swap_remove(a);
    }
    link(&mut branches, tops[0], tops[1], rows[1][0]);
    Ok(branches)
}

fn link(branches: &mut Branches, a: usize, b: usize, length: f64) {
    branches[a].push((b, length.max(0.0)));
    branches[b].push((a, length.max(0.0)));
}

/// Every node, each before those beyond it, with its parent's place in this list and its branch.
fn descend(branches: &Branches, root: usize) -> Vec<(usize, usize, f64)> {
    let (mut order, mut waiting) = (Vec::new(), vec![(root, 0, 0.0)]);
    while let Some(visit @ (node, parent, _)) = waiting.pop() {
        order.push(visit);
        let children = branches[node]
            .iter()
            .filter(|&&(next, _)| next != order[parent].0);
        waiting.extend(
            children
                .rev()
                .map(|&(next, length)| (next, order.len() - 1, length)),
        );
    }
    order
}

/// Puts a new node halfway between the two of the `genomes` that are furthest apart, and gives it.
fn add_midpoint(branches: &mut Branches, genomes: usize) -> usize {
    // The furthest leaf from any leaf ends a longest path, and the furthest from that is its other end.
    let furthest_from = |start| {
        let (order, mut depths) = (descend(branches, start), vec![0.0]);
        (order[1..].iter()).for_each(|&(_, parent, length)| depths.push(depths[parent] + length));
        let leaves = (1..order.len()).filter(|&place| order[place].0 < genomes);
        let end = leaves.max_by(|&a, &b| f64::total_cmp(&depths[a], &depths[b]));
        (order, depths, end.unwrap_or(1))
    };
    let (order, _, end) = furthest_from(0);
    let (order, depths, mut below) = furthest_from(order[end].0);
    let half = depths[below] / 2.0;
    while depths[order[below].1] > half {
        below = order[below].1;
    }
    let (above, root) = (order[below].1, branches.len());
    let (lower, upper) = (order[below].0, order[above].0);
    branches[lower].retain(|&(next, _)| next != upper);
    branches[upper].retain(|&(next, _)| next != lower);
    branches.push(Vec::new());
    link(branches, root, lower, depths[below] - half);
    link(branches, root, upper, half - depths[above]);
    root
}

/// Sorts the branches of each fork by the earliest genome beyond them.
fn put_in_order(branches: &mut Branches, root: usize) {
    // Forks are numbered after all the genomes, so the least node below one is a genome.
    let (order, mut earliest) = (descend(branches, root), Vec::from_iter(0..branches.len()));
    for &(node, parent, _) in order.iter().rev() {
        let parent = order[parent].0;
        earliest[parent] = earliest[parent].min(earliest[node]);
    }
    for neighbours in branches {
        neighbours.sort_by_key(|&(next, _)| earliest[next]);
    }
}
