//! `isaw distance`.

use std::fs;
use std::path::Path;

use tasks::Pair;

use crate::args::{
    self, Distance, DistanceFormat, RowFormat, check_no_engine, inputs, is_stdin, lengths,
};
use crate::failure::{Failure, Outcome};
use crate::output::{Stdout, Table};
use crate::plot;
use crate::saving::{self, check_replaceable};

pub(crate) fn run(args: &Distance) -> Outcome {
    check_no_engine(&args.reading, "a distance")?;
    let lengths = lengths(args.min, args.max)?;
    let genomes = inputs(&args.files, args.files_from.as_deref())?.circular(args.circular.is_set);
    let mut paths = genomes.paths();
    paths.extend(args.files_from.as_deref());
    if let Some(path) = &args.tree {
        check_tree_path(path, &paths)?;
    }
    if let Some(path) = &args.plot {
        plot::check_path(path, &paths)?;
        if args
            .tree
            .as_ref()
            .is_some_and(|tree| tasks::is_same_output(tree, path))
        {
            return Err(Failure::call("--tree and --plot name the same file"));
        }
    }
    let matrix = tasks::distances(
        genomes,
        lengths,
        &args.memory.bound(args.reading.settings()),
    )?;

    // The files come before the rows, so that they are whole even if the rows' reader leaves early.
    if args.tree.is_some() || args.plot.is_some() {
        let tree = matrix.tree(args.measure)?;
        if let Some(path) = &args.tree {
            saving::save(path, &(tree.newick() + "\n"))?;
        }
        if let Some(path) = &args.plot {
            plot::save_tree(path, &matrix, &tree, args.measure)?;
        }
    }
    let format = match args.format {
        DistanceFormat::Tsv => RowFormat::Tsv,
        DistanceFormat::Jsonl => RowFormat::Jsonl,
        DistanceFormat::Phylip => {
            return (matrix.write_phylip(args.measure, Stdout::new())).map_err(Failure::of_output);
        }
    };
    let header = args.header;
    Table::of_text(&args::Rows { format, header }).write_list(&Pair::default(), matrix.pairs())
}

fn check_tree_path(path: &Path, inputs: &[&Path]) -> Outcome {
    if is_stdin(path) {
        return Err(Failure::call(
            "--tree saves to a file, not to standard output",
        ));
    }
    saving::check_not_stdout(path)?;
    // A tree may start with a comment in brackets.
    let is_tree = |start: &[u8], _: &str| {
        matches!(start.trim_ascii_start(), [b'(', ..] | [b'[', b'&', ..])
            && fs::read(path).is_ok_and(|old| old.trim_ascii_end().ends_with(b";"))
    };
    check_replaceable(
        path,
        inputs,
        "a Newick tree; choose another name for the tree",
        is_tree,
    )
}
