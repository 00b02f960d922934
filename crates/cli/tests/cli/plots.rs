//! `windows --plot`.

use crate::{Folder, dna, fasta};

fn plot(genome: &str, options: &str) -> String {
    let folder = Folder::with(&[("g.fa", genome)]);
    let rows = folder.output(&format!("windows g.fa {options} --plot p.svg --threads 1"));
    assert!(
        rows == folder.output(&format!(
            "windows g.fa {options} --plot again.svg --threads 3"
        ))
    );
    assert!(folder.read("p.svg") == folder.read("again.svg"));
    String::from_utf8(folder.read("p.svg")).unwrap()
}

/// The pixels from and to which each element of this colour runs.
pub(crate) fn extents(svg: &str, colour: &str) -> Vec<(u32, u32)> {
    let extent = |element: &str| {
        let value = |key| {
            element
                .split_once(key)
                .and_then(|(_, rest)| rest.split('"').next())
        };
        let x = |point: &str| point.split(',').next().unwrap().parse::<u32>().unwrap();
        match value(" points=\"").map(str::split_whitespace) {
            Some(mut points) => (x(points.next().unwrap()), x(points.last().unwrap())),
            None => {
                let left = x(value(" x=\"").unwrap());
                (left, left + x(value(" width=\"").unwrap()))
            }
        }
    };
    // The first is in the legend.
    svg.lines()
        .filter(|line| line.contains(colour))
        .skip(1)
        .map(extent)
        .collect()
}

#[test]
fn a_gap_is_shaded_and_parts_the_line() {
    let svg = plot(&fasta(&[dna(1, 100_000)]), "--size 1k");
    assert!(svg.contains("position in record chr0 (kb)") && svg.contains("windows of 1 kb"));
    let (lines, gaps) = (extents(&svg, "#174E86"), extents(&svg, "#C9C5BD"));
    let ([before, after], [gap]) = (&lines[..], &gaps[..]) else {
        panic!("{lines:?} {gaps:?}")
    };
    assert!(before.1.abs_diff(gap.0) <= 2 && after.0.abs_diff(gap.1) <= 2);
    let percent =
        |x: u32| (100.0 * f64::from(x - before.0) / f64::from(after.1 - before.0)).round();
    assert_eq!((percent(gap.0), percent(gap.1)), (40.0, 45.0));
}

#[test]
fn many_windows_and_records_make_a_small_file() {
    let records: Vec<_> = (0..200).map(|i| dna(i, 1000 + 5 * i as usize)).collect();
    let svg = plot(&fasta(&records), "--size 50 --step 1");
    assert!(svg.len() < 600_000, "{}", svg.len());
    assert!(
        svg.contains("the 40 longest of 200")
            && svg.contains("chr160 ")
            && !svg.contains("chr159 ")
    );
}

#[test]
fn names_stay_text() {
    let folder = Folder::with(&[]);
    let mut text = tasks::isaw::TextBuilder::new(tasks::isaw::Alphabet::dna());
    text.start_record("a<b>&\u{1}").unwrap();
    text.push_bytes(b"ACGT").unwrap();
    let index = tasks::isaw::Index::build(text.build(), &tasks::isaw::Options::default()).unwrap();
    index.save(folder.path("g.isaw")).unwrap();
    folder.check("windows g.isaw --size 4 --plot p.svg", "a<b>&\\x01 0 4 2");
    let svg = String::from_utf8(folder.read("p.svg")).unwrap();
    assert!(svg.contains("a&lt;b&gt;&amp;\u{fffd}"));
}

#[test]
fn ranges_with_little_or_nothing_to_draw_are_drawn() {
    for genome in [">a\n", ">a\nA\n", ">a\nNNNN\n>b\n"] {
        for tiling in [
            "--size 1",
            "--size 18446744073709551615 --step 1",
            "--size 1 --step 9G",
        ] {
            assert!(plot(genome, &format!("{tiling} --alphabet dna")).ends_with("</svg>\n"));
        }
    }
}

#[test]
fn a_plot_never_replaces_a_sequence_file() {
    let folder = Folder::with(&[("g.svg", ">g\nACGT\n"), ("other.fa", ">g\nACGT\n")]);
    folder
        .run("windows g.svg --size 2 --plot g.svg")
        .fails(1, "also the input");
    folder
        .run("windows g.svg --size 2 --plot other.fa")
        .fails(1, "other.fa");
    assert_eq!(
        [folder.read("g.svg"), folder.read("other.fa")],
        [b">g\nACGT\n"; 2]
    );
}
