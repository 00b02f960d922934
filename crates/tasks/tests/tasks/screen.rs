//! Screens, against a search at every position of every read.

use std::fs;
use std::io::Read;

use fastrand::Rng;
use tasks::{AlphabetChoice, Error, ErrorKind, Input, Inputs, Screen, Settings, Strands, WordList};

use crate::oracle::reverse_complement;
use crate::{for_seeds, listening, on_threads};

fn inputs(files: &[impl AsRef<[u8]>]) -> Inputs<'_> {
    let files = files.iter().map(|file| Input::new("reads", file.as_ref()));
    files.fold(Inputs::default(), Inputs::input)
}

/// Each row as its cells, its occurrences and its reads.
fn by_word(words: &str, reads: &str, settings: &Settings) -> Result<Vec<String>, Error> {
    let (words, reads) = (Input::new("words", words.as_bytes()), [reads]);
    let counts = Screen::new(WordList::read(words), inputs(&reads)).by_word(settings)?;
    let row = |row: tasks::WordCount<'_>| {
        let cells = Vec::from_iter(row.cells()).join("|");
        format!("{cells} {} {}", row.occurrences, row.reads)
    };
    Ok(counts.iter().map(row).collect())
}

struct Sample {
    settings: Settings,
    has_both_strands: bool,
    is_paired: bool,
    rows: Vec<(String, String)>,
    /// For each file, the letters and the bytes of each record.
    files: Vec<Vec<(String, String)>>,
}

impl Sample {
    fn new(rng: &mut Rng, reads: usize, longest_read: usize) -> Self {
        let (settings, letters, has_both_strands) = match (Settings::default(), rng.usize(..4)) {
            (any, 0) => (any.alphabet(AlphabetChoice::Protein), "ACDEKLMW", false),
            (any, 1) => (
                any.alphabet(AlphabetChoice::Dna).strands(Strands::One),
                "ACGT",
                false,
            ),
            (any, _) => (any.alphabet(AlphabetChoice::Dna), "ACGT", true),
        };
        let letters =
            &letters.as_bytes()[..rng.choice([1, 2, letters.len(), letters.len()]).unwrap()];
        let genome = String::from_iter((0..200).map(|_| *rng.choice(letters).unwrap() as char));
        let part = |rng: &mut Rng| {
            let len = rng.usize(1..=rng.clone().choice([4, 20, 100]).unwrap());
            let part = &genome[rng.usize(..=200 - len)..][..len];
            match has_both_strands && rng.bool() {
                true => reverse_complement(part),
                false => part.to_owned(),
            }
        };
        let rows = (0..rng.usize(..25)).map(|_| (rng.usize(..5).to_string(), part(rng)));
        let rows = rows.collect();
        let is_paired = rng.bool();
        let file = |rng: &mut Rng| {
            let (is_fastq, end) = (rng.bool(), rng.choice(["\n", "\r\n", "\r"]).unwrap());
            let record = |number| {
                let (len, mut read) = (rng.usize(..=longest_read), String::new());
                while read.len() < len {
                    read += &(part(rng) + rng.choice(["", "", "X"]).unwrap());
                }
                let (first, rest) = read.split_at(read.len() / 3);
                let bytes = match is_fastq {
                    true => format!("@r{number} x\n{read}\n+\n{}\n", "@".repeat(read.len())),
                    false => format!(">r{number} x\n{}\n{rest}\n\n", first.to_lowercase()),
                };
                (read, bytes.replace('\n', end))
            };
            (0..reads).map(record).collect()
        };
        let count = if is_paired { 2 } else { rng.usize(1..4) };
        Self {
            files: (0..count).map(|_| file(rng)).collect(),
            settings,
            has_both_strands,
            is_paired,
            rows,
        }
    }

    /// Each read, as the file and the number of each of its records.
    fn reads(&self) -> Vec<Vec<(usize, usize)>> {
        let numbers = 0..self.files[0].len();
        match self.is_paired {
            true => numbers
                .map(|number| vec![(0, number), (1, number)])
                .collect(),
            false => (0..self.files.len())
                .flat_map(|file| numbers.clone().map(move |number| vec![(file, number)]))
                .collect(),
        }
    }

    fn spellings(&self, word: &str) -> [String; 2] {
        let mut both = [word.to_owned(), word.to_owned()];
        if self.has_both_strands {
            both[1] = reverse_complement(word);
        }
        both.sort();
        both
    }

    fn check(&self, rng: &mut Rng) {
        let (reads, words) = (
            self.reads(),
            self.rows.iter().map(|row| self.spellings(&row.1)),
        );
        let words = Vec::from_iter(words);
        let count = |spellings: &[String; 2], &(file, number): &(usize, usize)| {
            let windows = self.files[file][number]
                .0
                .as_bytes()
                .windows(spellings[0].len());
            let is_it = |window: &&[u8]| spellings.iter().any(|word| word.as_bytes() == *window);
            windows.filter(is_it).count() as u64
        };
        let in_read = |word, read: &Vec<_>| read.iter().map(|record| count(word, record)).sum();
        // For each row, its occurrences in each read.
        let table: Vec<Vec<u64>> = (words.iter())
            .map(|word| reads.iter().map(|read| in_read(word, read)).collect())
            .collect();
        let reads_with_any = |rows: &[usize]| {
            let has_any = |&read: &usize| rows.iter().any(|&row| table[row][read] > 0);
            (0..reads.len()).filter(has_any).count() as u64
        };

        let joined = |file: &Vec<(String, String)>| String::from_iter(file.iter().map(|r| &*r.1));
        let files = Vec::from_iter(self.files.iter().map(joined));
        let screen = || {
            Screen::new(WordList::labelled(self.rows.clone()), inputs(&files))
                .paired(self.is_paired)
        };
        let found = screen().by_word(&self.settings).unwrap();
        let expected =
            (0..words.len()).map(|row| (table[row].iter().sum(), reads_with_any(&[row])));
        let found = Vec::from_iter(found.iter().map(|row| (row.occurrences, row.reads)));
        assert_eq!(found, Vec::from_iter(expected));

        let rows_of = |label: &String| {
            Vec::from_iter((0..words.len()).filter(|&row| self.rows[row].0 == *label))
        };
        let labels = self
            .rows
            .iter()
            .enumerate()
            .filter(|(row, (label, _))| rows_of(label)[0] == *row);
        let expected = labels.map(|(_, (label, _))| {
            let rows = rows_of(label);
            let found = rows.iter().filter(|&&row| reads_with_any(&[row]) > 0);
            (
                label.clone(),
                rows.len(),
                found.count(),
                reads_with_any(&rows),
            )
        });
        let found = screen().by_label(&self.settings).unwrap();
        let found = found
            .iter()
            .map(|row| (row.label().collect(), row.words, row.found, row.reads));
        assert_eq!(Vec::from_iter(found), Vec::from_iter(expected));

        let folder = tempfile::tempdir().unwrap();
        let extension = rng.choice(["fq", "fq", "gz", "zst", "xz", "bz2"]).unwrap();
        let path = |kind: usize, file| folder.path().join(format!("{kind}-{file}.{extension}"));
        let paths = |kind| (0..files.len()).map(move |file| path(kind, file));
        let (min_hits, mut found) = (rng.u64(1..30), Vec::new());
        let saving = screen()
            .unmatched(paths(0))
            .matched(paths(1))
            .min_hits(min_hits);
        let keep = |read: tasks::ReadCount<'_>| {
            found.push((read.name.to_owned(), read.length, read.occurrences));
            Ok(())
        };
        saving.by_read(&self.settings, keep).unwrap();
        let distinct =
            Vec::from_iter((0..words.len()).filter(|&row| !words[..row].contains(&words[row])));
        let mut saved = [(); 2].map(|()| vec![String::new(); files.len()]);
        for (number, read) in reads.iter().enumerate() {
            let (hits, mut length) = (distinct.iter().map(|&row| table[row][number]).sum(), 0);
            for &(file, record) in read {
                let (letters, bytes) = &self.files[file][record];
                length += letters.len() as u64;
                saved[usize::from(hits >= min_hits)][file] += bytes;
            }
            assert_eq!(found[number], (format!("r{}", read[0].1), length, hits));
        }
        assert_eq!(found.len(), reads.len());
        for (kind, expected) in saved.iter().enumerate() {
            for (path, expected) in paths(kind).zip(expected) {
                if extension == "fq" {
                    assert!(fs::read_to_string(path).unwrap() == *expected);
                    continue;
                }
                assert!(!fs::read(&path).unwrap().starts_with(b"@"));
                let (mut lines, mut text) = (
                    Input::open(path).unwrap().into_lines().unwrap(),
                    String::new(),
                );
                lines.read_to_string(&mut text).unwrap();
                assert!(text == expected.replace("\r\n", "\n").replace('\r', "\n"));
            }
        }
    }
}

#[test]
fn every_mode_is_the_naive_search_on_any_number_of_threads() {
    for_seeds(120, |seed| {
        let mut rng = Rng::with_seed(seed);
        let reads = rng.usize(..12);
        let sample = Sample::new(&mut rng, reads, 150);
        on_threads(rng.usize(1..5), || sample.check(&mut rng));
    });
}

#[test]
fn records_and_mates_keep_in_step_over_the_cuts_of_long_files() {
    for (seed, reads, longest_read) in [(1, 20_000, 200), (2, 2, 5_000_000)] {
        let mut rng = Rng::with_seed(seed);
        let mut sample = Sample::new(&mut rng, reads, longest_read);
        sample.files.resize(2, sample.files[0].clone());
        sample.rows.truncate(3);
        sample.is_paired = true;
        assert!(!sample.rows.is_empty());
        sample.check(&mut rng);
    }
}

const READ: &str = ">r\nGATTACAGATTACANGGC\n";

#[test]
fn each_kind_of_list_gives_its_rows() {
    let cases: [(&str, &[&str]); 13] = [
        (
            "gatt\r\n\r\n# a remark\r\n.\r\nGCC",
            &["gatt 2 1", "GCC 1 1"],
        ),
        (">p x\nGA\nTT\n;\n>q\nCAG\n", &["p|GATT 2 1", "q|CAG 1 1"]),
        ("GATT 7\nCC 8\n", &["GATT|7 2 1", "CC|8 1 1"]),
        ("CAT\tGATT\t7\n", &["CAT|GATT|7 2 1"]),
        ("WORD;gene;;\nGATT;CAT;;\nWORD;gene;;\n", &["GATT|CAT 2 1"]),
        ("#word\tgene\nGATT\tCAT\nGG\n", &["GATT|CAT 2 1", "GG 1 1"]),
        ("# a word list\nGATT\n", &["GATT 2 1"]),
        (
            "\"gene\" \"word\"\n\"1\" \"CAT\" \"GG\"\n",
            &["1|CAT|GG 1 1"],
        ),
        (
            "c\t0\t9\t2\t.\nc\t0\t9\tCAT\t2\tGG\n",
            &["c|0|9|CAT|2|GG 1 1"],
        ),
        ("2\tGG\t3\t6\n", &["2|GG|3|6 1 1"]),
        ("c\t3\t4\ta\tA\tT\t2\tGG\n", &["c|3|4|a|A|T|2|GG 1 1"]),
        (
            r#"{"name":"c","start":0,"end":9,"length":2,"word":null}
               {"word":"GG","name":"c","start":0,"end":9,"extra":["CAT"],"length":2}"#,
            &["c|0|9|CAT|2|GG 1 1"],
        ),
        ("#name\tstart\tend\tlength\tword\n", &[]),
    ];
    for (words, rows) in cases {
        let found = by_word(words, READ, &Settings::default());
        assert_eq!(found.unwrap(), rows, "{words}");
    }
}

#[test]
fn what_is_no_word_is_refused_with_its_line() {
    let cases = [
        ("GATT\nGANT\n", "line 2: 'GANT' is no word"),
        ("kmer,count\nGATT,7\n", "line 1: 'count' is no word"),
        ("word,n\nGATT,1\n,2\n", "line 3: the word is missing"),
        (">p\nGA\n>q\n>r\nGA\n", "line 3: the word is missing"),
        (
            "{\"word\":\"GA\"}\n{\"n\":1}\n",
            "line 2: the word is missing",
        ),
        (
            "{\"word\":\"GA\"}\n{\"word\":\"G",
            "line 2: the line is no JSON",
        ),
        (
            "c\t0\t9\t2\tGG\nc\t0\t9\n",
            "line 2: the row has fewer cells",
        ),
        ("c\t3\t4\t.\tA\tT\t16\t2\n", "alleles and counts"),
        (
            r#"{"name":"c","start":3,"end":4,"id":".","ref":"A","alt":"T","length":9,"count":2}"#,
            "alleles and counts",
        ),
        ("##fileformat=VCFv4.2\n", "a VCF file, not a list of words"),
        (
            "c\t4\trs1\tA\tT\t50\t.\tDP=3\n",
            "a VCF file, not a list of words",
        ),
        ("@r1\nGATT\n+\nIIII\n", "no column holds a word"),
    ];
    for (words, cause) in cases {
        let error = by_word(words, READ, &Settings::default()).unwrap_err();
        assert!(error.message().contains(cause), "{words}: {error}");
    }
    let long = "A".repeat(tasks::isaw::limits::WORD_LEN + 1);
    let error = by_word(&long, READ, &Settings::default()).unwrap_err();
    assert_eq!(error.kind(), ErrorKind::Limit);
}

#[test]
fn a_word_of_plain_text_keeps_its_spaces_and_may_have_other_letters() {
    let text = Settings::default().alphabet(AlphabetChoice::Text);
    let rows = "book\t0\t9\t2\t a\nbook\t0\t9\t2\t\\t\\\\\nbook\t0\t9\t2\té,\n";
    let found = by_word(rows, "a a\t\\", &text).unwrap();
    assert_eq!(
        found,
        [
            "book|0|9|2| a 1 1",
            "book|0|9|2|\t\\ 1 1",
            "book|0|9|2|é, 0 0"
        ]
    );

    let screen = Screen::new(WordList::of(["cd"]), inputs(&["abab", "xcdcd"]));
    let counts = screen.by_word(&text).unwrap();
    assert!(counts.iter().map(|row| row.occurrences).eq([2]));
}

#[test]
fn an_empty_file_of_reads_gives_zeros_and_a_notice() {
    let (settings, notices) = listening();
    assert_eq!(by_word("GATT\n", "", &settings).unwrap(), ["GATT 0 0"]);
    assert_eq!(
        *notices.lock().unwrap(),
        ["reads: it is empty, and has no reads"]
    );
}

#[test]
fn a_failed_screen_leaves_every_file_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let [first, second] = ["1.fa", "2.fa"].map(|name| folder.path().join(name));
    fs::write(&first, "old").unwrap();
    let refusal = |files: &[&[u8]]| {
        let screen = Screen::new(WordList::of(["GATT"]), inputs(files)).paired(true);
        let screen = screen.matched([&first, &second]);
        screen.by_word(&Settings::default()).unwrap_err().message()
    };
    let (one, two) = (READ.as_bytes(), READ.repeat(2));
    assert!(refusal(&[one, two.as_bytes()]).contains("more reads than the file of its mates"));
    assert!(refusal(&[one, b""]).contains("which ends after 0"));
    assert!(refusal(&[one, b">a\nGATT>b\nGATT\n"]).contains("line 2: its reads cannot be saved"));
    assert!(refusal(&[one, b"\xff\xfe>\0a\0"]).contains("UTF-16"));
    assert_eq!(fs::read_to_string(&first).unwrap(), "old");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
