//! How far apart genomes are, as pairs, a matrix and a tree.

mod genomes;
mod tree;

use std::io::{self, Write};
use std::ops::{Range, RangeBounds};
use std::{fmt, iter};

use isaw::{AlphabetKind, Distance, Distances, Rings, Scan, Strands};

use crate::agreement::strands_of;
use crate::columns::spell_fraction;
use crate::error::Result;
use crate::inputs::Inputs;
use crate::notice::Notice;
use crate::settings::Settings;
use crate::sorting::{Budget, watcher};

pub use tree::{Tree, TreeNode};

/// Which of the numbers of a [`Distance`] a matrix or a tree is made of.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Measure {
    /// [`Distance::jaccard`].
    #[default]
    Jaccard,
    /// [`Distance::cosine`].
    Cosine,
    /// [`Distance::lw`].
    Lw,
}

impl Measure {
    /// Every measure.
    pub const ALL: &[Self] = &[Self::Jaccard, Self::Cosine, Self::Lw];

    /// The title of its column, such as `jaccard`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Jaccard => "jaccard",
            Self::Cosine => "cosine",
            Self::Lw => "lw",
        }
    }

    /// That number of `distance`.
    pub fn of(self, distance: &Distance) -> f64 {
        match self {
            Self::Jaccard => distance.jaccard,
            Self::Cosine => distance.cosine,
            Self::Lw => distance.lw,
        }
    }
}

/// Two genomes, and how far apart they are.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Pair<'a> {
    /// The name of the earlier one.
    pub a: &'a str,
    /// The name of the later one.
    pub b: &'a str,
    /// How their minimal absent words differ.
    pub distance: Distance,
}

/// The distance of each pair of some genomes, from [`distances`].
pub struct DistanceMatrix {
    names: Vec<String>,
    strands: Strands,
    distances: Distances,
    settings: Settings,
}

/// Compares the minimal absent words of genomes, of these `lengths`; `..` means all.
///
/// Each input is a genome, named by its file's name up to the first dot, or by its first record if it
/// is from no file. If there is only one input, each of its records is a genome. DNA is read on both
/// strands, unless the `settings` name one.
///
/// ```
/// use tasks::{Input, Inputs, Measure, Settings, Strands};
///
/// let fasta = Input::new("pair.fa", &b">x\nCAGACCGTTT\n>y\nGATCGATATA\n"[..]);
/// let settings = Settings::default().strands(Strands::One);
/// let matrix = tasks::distances(Inputs::default().input(fasta), .., &settings)?;
/// let pair = matrix.pairs().next().unwrap();
/// assert_eq!((pair.a, pair.b, pair.distance.shared), ("x", "y", 5));
/// assert_eq!(matrix.tree(Measure::Lw)?.newick(), "(x:1.67194,y:1.67194);");
/// # Ok::<(), tasks::Error>(())
/// ```
///
/// # Errors
/// If an input is unreadable, damaged, a word set or of another alphabet; if two genomes have one
/// name; if there are fewer than two, or more than [`isaw::limits::GENOMES`]; or as
/// [`Distances::new`].
pub fn distances(
    inputs: Inputs<'_>,
    lengths: impl RangeBounds<usize>,
    settings: &Settings,
) -> Result<DistanceMatrix> {
    let (is_circular, lengths) = (inputs.is_circular, isaw::word_lengths(lengths));
    let genomes = genomes::read(inputs, settings)?;
    let alphabet = genomes[0].text.alphabet();
    let is_dna = alphabet.kind() == AlphabetKind::Dna;
    let strands = strands_of(
        alphabet,
        settings,
        if is_dna { Strands::Both } else { Strands::One },
    )?;

    let (mut rings, mut scans) = (Vec::new(), Vec::new());
    for genome in &genomes {
        let records = genome.records.iter().cloned();
        match is_circular {
            true => rings.push(Rings::new(&genome.text, records, *lengths.end())?),
            false => scans.push(Scan::pooled(&genome.text, records, strands)?),
        }
    }
    for rings in &rings {
        scans.push(rings.scan(strands)?);
    }
    let records = genomes.iter().flat_map(|genome| &genome.records);
    let watcher = watcher(settings, alphabet, records.map(Range::len));
    let distances = Distances::new(&scans, lengths, settings.memory, &watcher)?;
    drop(watcher);
    Budget::new(settings).note(distances.working_bytes());

    let has_no_word =
        |&number: &usize| (distances.between(number, number)).is_some_and(|own| own.shared == 0);
    let has_no_letter = |&number: &usize| {
        let genomes::Genome { text, records, .. } = &genomes[number];
        records
            .iter()
            .all(|record| text.runs(record.clone()).next().is_none())
    };
    for (lack, numbers) in [
        (
            "no letter",
            Vec::from_iter((0..genomes.len()).filter(has_no_letter)),
        ),
        (
            "no minimal absent word of these lengths",
            Vec::from_iter((0..genomes.len()).filter(has_no_word)),
        ),
    ] {
        settings.tell(numbers.first().map(|&first| {
            let name = genomes[first].name.escape_debug();
            Notice::new(match numbers.len() {
                1 => format!("'{name}' has {lack}, so its distances say little"),
                count => format!(
                    "{count} genomes have {lack}, such as '{name}', so their distances say little"
                ),
            })
        }));
    }
    Ok(DistanceMatrix {
        names: genomes.iter().map(|genome| genome.name.clone()).collect(),
        strands,
        distances,
        settings: settings.clone(),
    })
}

impl DistanceMatrix {
    /// The genomes, in the order that they were read.
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// The strands that were compared.
    pub fn strands(&self) -> Strands {
        self.strands
    }

    /// The distance of the genomes with these numbers, from 0; `None` if there is no such genome.
    pub fn between(&self, a: usize, b: usize) -> Option<Distance> {
        self.distances.between(a, b)
    }

    /// Each genome with each later one.
    pub fn pairs(&self) -> impl Iterator<Item = Pair<'_>> {
        let count = self.names.len();
        let numbers = (0..count).flat_map(move |a| iter::repeat(a).zip(a + 1..count));
        numbers.map(|(a, b)| Pair {
            a: &self.names[a],
            b: &self.names[b],
            distance: self.between(a, b).unwrap_or_default(),
        })
    }

    /// The neighbour-joining tree of one `measure`.
    ///
    /// # Errors
    /// A lack of memory, or a stop.
    pub fn tree(&self, measure: Measure) -> Result<Tree> {
        let distance = |a, b| measure.of(&self.between(a, b).unwrap_or_default());
        Tree::new(self.names.clone(), distance, &self.settings)
    }

    /// Writes the square matrix of one `measure` in relaxed PHYLIP format. Names are whole, with `_`
    /// for any white space, and are padded to the ten characters that strict readers take.
    ///
    /// # Errors
    /// Those of `out`, which needs no buffer.
    pub fn write_phylip(&self, measure: Measure, mut out: impl Write) -> io::Result<()> {
        let mut line = format!("{}\n", self.names.len());
        for (a, name) in self.names.iter().enumerate() {
            let name = name.replace(|c: char| c.is_whitespace() || c.is_control(), "_");
            line += &format!("{:<10}", if name.is_empty() { "_" } else { &name });
            for distance in (0..).map_while(|b| self.between(a, b)) {
                line.extend([" ", &spell_fraction(measure.of(&distance))]);
            }
            line.push('\n');
            out.write_all(line.as_bytes())?;
            line.clear();
        }
        out.flush()
    }
}

impl fmt::Debug for DistanceMatrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DistanceMatrix")
            .field("names", &self.names)
            .finish_non_exhaustive()
    }
}
