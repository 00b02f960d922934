//! The genomes of a distance, and their tree.

use fastrand::Rng;
use quickcheck::{Gen, QuickCheck};
use tasks::{Distance, DistanceMatrix, Input, Inputs, Measure, Settings, Strands, Tree};

use crate::{listening, source};

fn files(files: &[(&str, &'static str)]) -> Inputs<'static> {
    let add = |inputs: Inputs<'static>, &(name, text): &(&str, &'static str)| {
        inputs.input(Input::new(name, text.as_bytes()))
    };
    files.iter().fold(Inputs::default(), add)
}

fn compare(inputs: Inputs<'_>) -> DistanceMatrix {
    tasks::distances(inputs, .., &Settings::default()).unwrap()
}

fn first(matrix: &DistanceMatrix) -> Distance {
    matrix.between(0, 1).unwrap()
}

#[test]
fn a_file_is_a_genome_whose_contigs_may_face_either_way() {
    let drafts = [
        ("in/a b.v2.fa", ">1\nGATTACA\n>2\nCCGGA\n"),
        ("c.fa", ">x\nTCCGG\n>y\nGATTACA\n"),
    ];
    let matrix = compare(files(&drafts));
    assert_eq!(
        (matrix.names(), matrix.strands()),
        (&["a_b".to_owned(), "c".to_owned()][..], Strands::Both)
    );
    assert_eq!((first(&matrix).jaccard, first(&matrix).lw), (0.0, 0.0));
    let one = tasks::distances(
        files(&drafts),
        ..,
        &Settings::default().strands(Strands::One),
    );
    assert!(first(&one.unwrap()).jaccard > 0.0);

    let held = files(&drafts[..1]).source(&source(drafts[1].1, &Settings::default()));
    assert_eq!(
        (
            &*compare(held).names()[1],
            compare(files(&drafts[1..])).names().len()
        ),
        ("in", 2)
    );
}

#[test]
fn plain_texts_have_the_letters_of_them_all_in_either_order() {
    let (a, b) = (("a.txt", "xyyx"), ("b.txt", "xyz"));
    // xyyx lacks z, xx, xyx, yxy and yyy. xyz lacks xx, xz, yx, yy, zx, zy and zz.
    let (there, back) = (
        first(&compare(files(&[a, b]))),
        first(&compare(files(&[b, a]))),
    );
    assert_eq!((there.shared, there.only_a, there.only_b), (1, 4, 6));
    assert_eq!((back.shared, back.only_a, back.only_b), (1, 6, 4));
}

#[test]
fn genomes_that_cannot_be_compared_are_refused_with_the_cause() {
    let (dna, protein) = (">d\nGATTACA\n", ">p\nMKVLWQERTYIPASDFHLLEEQ\n");
    let reads = String::leak(">r\nACGT\n".repeat(10_001));
    for (inputs, cause) in [
        (files(&[]), "at least two genomes"),
        (
            files(&[("a.fa", dna)]),
            "a.fa: a distance needs at least two genomes",
        ),
        (
            files(&[("x/a.1.fa", dna), ("y/a.2.fa", dna)]),
            "'a': x/a.1.fa and y/a.2.fa",
        ),
        (files(&[("a.fa", ">d\nGAT\n>d\nACA\n")]), "duplicate name"),
        (
            files(&[("a.fa", dna), ("b.fa", protein)]),
            "b.fa: it is protein",
        ),
        (
            files(&[("a.txt", "xyz"), ("b.fa", dna)]),
            "b.fa: the alphabets differ",
        ),
        (files(&[("a.fa", reads)]), "the limit is 10000"),
    ] {
        let error = tasks::distances(inputs, .., &Settings::default()).unwrap_err();
        assert!(error.message().contains(cause), "{error}");
    }
}

#[test]
fn genomes_with_no_letter_or_no_word_bring_a_notice() {
    let (settings, notices) = listening();
    let records = files(&[("a.fa", ">a\nGATTACAGATTACC\n>b\nNN\n>c\nAC\n")]);
    let matrix = tasks::distances(records, 6.., &settings).unwrap();
    assert_eq!(
        Vec::from_iter(matrix.pairs().map(|pair| pair.distance.cosine)),
        [1.0, 1.0, 0.0]
    );
    let notices = notices.lock().unwrap().join("\n");
    assert!(
        notices.contains("'b' has no letter") && notices.contains("2 genomes have no minimal"),
        "{notices}"
    );
}

#[test]
fn one_file_that_looks_like_a_draft_brings_a_notice() {
    let (settings, notices) = listening();
    for (len, count) in [(200, 0), (201, 1)] {
        let draft = String::leak(format!(">a\n{}\n>b\nAC\n", "G".repeat(len)));
        tasks::distances(files(&[("a.fa", draft)]), .., &settings).unwrap();
        assert_eq!(
            notices.lock().unwrap().concat().matches("contigs").count(),
            count
        );
    }
}

/// The length of the path between two nodes, each of which has a parent and a branch.
fn path(nodes: &[(usize, f64)], a: usize, b: usize) -> f64 {
    let (later, earlier) = (a.max(b), a.min(b));
    if a == b {
        0.0
    } else {
        nodes[later].1 + path(nodes, nodes[later].0, earlier)
    }
}

#[test]
fn distances_that_fit_a_tree_give_that_tree_with_its_root_in_the_middle() {
    fn property(seed: u64) {
        let mut rng = Rng::with_seed(seed);
        let (mut nodes, mut leaves) = (vec![(0, 0.0)], vec![0]);
        for _ in 0..rng.usize(1..25) {
            let fork = leaves.swap_remove(rng.usize(..leaves.len()));
            leaves.extend([nodes.len(), nodes.len() + 1]);
            nodes.extend([(); 2].map(|()| (fork, f64::from(rng.u8(..4)) * rng.f64())));
        }
        let distance = |a: usize, b: usize| path(&nodes, leaves[a], leaves[b]);
        let names = Vec::from_iter((0..leaves.len()).map(|number| number.to_string()));
        let tree = Tree::new(names, distance, &Settings::default()).unwrap();

        let found = Vec::from_iter(tree.nodes().iter().map(|node| (node.parent, node.length)));
        let place = |genome| {
            tree.nodes()
                .iter()
                .position(|node| node.genome == Some(genome))
                .unwrap()
        };
        let (mut longest, mut deepest) = (0.0f64, 0.0f64);
        for (a, b) in (0..leaves.len()).flat_map(|a| (0..=a).map(move |b| (a, b))) {
            assert!((path(&found, place(a), place(b)) - distance(a, b)).abs() < 1e-9);
            (longest, deepest) = (
                longest.max(distance(a, b)),
                deepest.max(path(&found, 0, place(a))),
            );
        }
        assert!((2.0 * deepest - longest).abs() < 1e-9);
        assert_eq!(found.len(), 2 * leaves.len() - 1);
    }
    QuickCheck::new()
        .rng(Gen::from_size_and_seed(100, 22))
        .quickcheck(property as fn(u64));
}

#[test]
fn newick_nests_and_quotes_and_has_no_negative_branch() {
    let newick = |names: &[&str], rows: &[&[f64]]| {
        let names = names.iter().map(|&name| name.to_owned()).collect();
        Tree::new(names, |a, b| rows[a - 1][b], &Settings::default())
            .unwrap()
            .newick()
    };
    let rows: [&[f64]; 3] = [&[3.0], &[8.0, 9.0], &[9.0, 10.0, 7.0]];
    assert_eq!(
        newick(&["a_1", "b(2)", "it's", "d:\n,"], &rows),
        "(('a_1':1,'b(2)':2):3,('it''s':3,'d:_,':4):1);"
    );
    assert!(!newick(&["a", "b", "c"], &[&[1.0], &[1.0, 9.0]]).contains('-'));
}

#[test]
fn phylip_is_square_with_whole_names() {
    let records = files(&[("a.fa", ">x\nCAGACCGTTT\n>a_name_of_17_long\nGATCGATATA\n")]);
    let matrix = tasks::distances(records, .., &Settings::default().strands(Strands::One)).unwrap();
    let mut out = Vec::new();
    matrix.write_phylip(Measure::Lw, &mut out).unwrap();
    assert_eq!(
        str::from_utf8(&out),
        Ok("2\nx          0 3.34389\na_name_of_17_long 3.34389 0\n")
    );
}
