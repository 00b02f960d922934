//! Reads the genomes that are compared, and names them.

use std::collections::{HashMap, HashSet};
use std::io;
use std::ops::Range;

use formats::Input;
use isaw::{Alphabet, Text, TextBuilder, limits};

use crate::advice::Advice;
use crate::agreement::check_index_alphabet;
use crate::error::{Error, ErrorKind, Result, about};
use crate::inputs::{Held, Inputs, Opened};
use crate::notice::Notice;
use crate::references::{is_plain, joint_alphabet, unmasked_notice};
use crate::settings::Settings;

/// Records whose lengths differ by more than this factor are probably the parts of one genome.
const DRAFT_SPREAD: usize = 100;

pub(super) struct Genome {
    pub(super) name: String,
    pub(super) text: Text,
    pub(super) records: Vec<Range<usize>>,
}

/// Each input as a genome, or each record if there is only one. There are at least two, and they
/// have one alphabet.
pub(super) fn read(inputs: Inputs<'_>, settings: &Settings) -> Result<Vec<Genome>> {
    settings.sequence_reader()?;
    if inputs.min_count > 1 {
        return Err(Error::new(ErrorKind::Call, "distances take no least count"));
    }
    check_count(inputs.len(), "files")?;
    let (masked_sources, mut held) = (inputs.masked_sources, 0);
    let (mut genomes, mut files) = (Vec::<Genome>::new(), HashMap::new());
    for opened in inputs.open_each() {
        settings.check_stop()?;
        let (file, opened) = opened?;
        held += usize::from(matches!(opened, Opened::Held(_)));
        let first = genomes.first().map(|first| first.text.alphabet());
        let genome = read_one(&file, opened, first, settings)?;
        if let Some(earlier) = files.insert(genome.name.clone(), file.clone()) {
            let (name, files) = (
                genome.name.escape_debug(),
                format!(": {earlier} and {file}"),
            );
            let files = if file.is_empty() { "" } else { &files };
            let cause = format!("two genomes have the same name, '{name}'{files}");
            return Err(Error::new(ErrorKind::Input, cause)
                .mend("Rename one. A file's name counts up to its first dot."));
        }
        genomes.push(genome);
    }
    settings.tell(unmasked_notice(settings, held > masked_sources));
    match (&genomes[..], files.into_values().next()) {
        ([], _) | (_, None) => Err(too_few("none is given")),
        ([only], Some(file)) => each_record(&only.text, settings).map_err(about(file)),
        _ => in_one_alphabet(genomes),
    }
}

/// `first` is the alphabet of the first genome, unless this is it.
fn read_one(
    file: &str,
    opened: Opened<'_>,
    first: Option<&Alphabet>,
    settings: &Settings,
) -> Result<Genome> {
    let (name, text) = match opened {
        Opened::Sequence(input) => {
            // Plain text keeps its own letters for now.
            let mut reader = settings.reader_like(first.filter(|first| !is_plain(first)))?;
            let name = input.stem().to_owned();
            reader.read(settings.follow(input))?;
            let (text, notices) = reader.finish()?;
            settings.tell(notices);
            (name, text)
        }
        Opened::Held(Held::Text(text, _)) => {
            check_index_alphabet(text.alphabet(), settings).map_err(about(file))?;
            let name = match text.record(0).filter(|_| file.is_empty()) {
                Some(first) => first.name().to_owned(),
                None => Input::new(file, io::empty()).stem().to_owned(),
            };
            (name, text)
        }
        Opened::Held(Held::Set(_)) => {
            let cause = "this is a word set, which has only the short words of its genomes";
            let error = Error::new(ErrorKind::Input, cause).in_file(file);
            return Err(error.with_advice(Advice::UseSequence));
        }
    };
    let own = text.alphabet();
    if let Some(first) = first.filter(|first| !is_plain(own) || first.kind() != own.kind()) {
        first.check_same(own).map_err(about(file))?;
    }
    let records = storage::fallible::collect(text.records().map(|record| record.range()))?;
    Ok(Genome {
        name,
        text,
        records,
    })
}

fn each_record(text: &Text, settings: &Settings) -> Result<Vec<Genome>> {
    check_count(text.records().len(), "records")?;
    if text.records().len() < 2 {
        return Err(too_few("this one file has only one record"));
    }
    let mut names = HashSet::new();
    if let Some(again) = text.records().find(|record| !names.insert(record.name())) {
        let error = Error::from(isaw::Error::DuplicateRecord(again.name().to_owned()));
        return Err(error.mend("Rename one. In a single file, each record is a genome."));
    }
    let lengths = || text.records().map(|record| record.range().len());
    if lengths().max() > lengths().min().map(|least| least.max(1) * DRAFT_SPREAD) {
        let message = "each record of the one file is taken for a genome, though their lengths differ as those of contigs do";
        settings.tell([Notice::new(message)]);
    }
    let genome = |record: isaw::Record<'_>| Genome {
        name: record.name().to_owned(),
        text: text.clone(),
        records: vec![record.range()],
    };
    Ok(text.records().map(genome).collect())
}

/// Copies plain texts into the letters that any of them has.
fn in_one_alphabet(mut genomes: Vec<Genome>) -> Result<Vec<Genome>> {
    if is_plain(genomes[0].text.alphabet()) {
        let alphabet = joint_alphabet(genomes.iter().map(|genome| genome.text.alphabet()))?;
        for Genome { text, .. } in &mut genomes {
            let mut copy = TextBuilder::new(alphabet.clone());
            copy.push_text(text, 0..text.len())?;
            *text = copy.build();
        }
    }
    Ok(genomes)
}

fn check_count(count: usize, what: &str) -> Result {
    let limit = limits::GENOMES;
    if count <= limit {
        return Ok(());
    }
    let cause = format!("each of the {count} {what} would be a genome, and the limit is {limit}");
    Err(Error::new(ErrorKind::Limit, cause))
}

fn too_few(cause: &str) -> Error {
    Error::new(
        ErrorKind::Input,
        format!("a distance needs at least two genomes, and {cause}"),
    )
    .mend("Give a file for each genome, or one file with a record for each.")
}
