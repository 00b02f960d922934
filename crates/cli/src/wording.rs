//! The libraries' errors and notices, with their advice in the command's own flags.

use tasks::formats::Advice as Reading;
use tasks::{Advice, Error, ErrorKind, Notice, Setting};

pub(crate) fn error(error: &Error) -> String {
    let Some(advice) = error.advice() else {
        return error.message();
    };
    let file = error.file().map(|file| format!("{file}: "));
    let file = file.unwrap_or_default();
    // These causes are themselves about flags.
    let cause = match (error.kind(), advice) {
        (ErrorKind::Call, Advice::Reading(Reading::NameTwoLetters)) => {
            return "--letters needs at least two different letters".into();
        }
        (_, Advice::Reading(Reading::NameLettersOrAlphabet)) => {
            "--letters cannot go with --alphabet dna or protein".into()
        }
        (_, Advice::Reading(Reading::ReadAsBytes)) => {
            "--letters names a line end, which is a break".into()
        }
        (_, Advice::OneStrandOrDna { found, .. }) => {
            format!("{file}--strands both needs DNA, and this is read as {found}")
        }
        (_, Advice::Rebuild { found, asked, .. }) => {
            let found = match asked {
                Setting::Letters(_) => "another alphabet".into(),
                _ => flag(found),
            };
            format!(
                "{file}this index was built with {found}, not {}",
                flag(asked)
            )
        }
        _ => error.message(),
    };
    format!("{cause}\n{}", worded(advice))
}

/// A notice is one line.
pub(crate) fn notice(notice: &Notice) -> String {
    let message = notice.message();
    match notice.advice().map(worded) {
        Some(advice) if advice.starts_with(char::is_uppercase) => format!("{message}. {advice}"),
        Some(advice) => format!("{message}; {advice}"),
        None => message.into(),
    }
}

fn worded(advice: &Advice) -> String {
    match advice {
        Advice::Reading(advice) => worded_reading(advice),
        Advice::Rebuild { asked, .. } => format!(
            "Rebuild it from the sequence file: isaw build INPUT {} -o INDEX",
            flag(asked)
        ),
        Advice::OneStrandOrDna { .. } => {
            "Leave --strands out, or add --alphabet dna if it is DNA.".into()
        }
        Advice::UseUnsaved(engine) => {
            format!("To use it, query the sequence file itself: isaw query INPUT --engine {engine}")
        }
        Advice::GiveAsFile => {
            "A file of ranges goes after --bed; several sequence files go to isaw build.".into()
        }
        Advice::ListUpTo(length) => format!(
            "Ask for one word, without --all and --count, or for a --length up to {length}."
        ),
        Advice::ShortenRangeOrWords => {
            "Ask for a shorter range, or a short --max such as 12. For DNA, a lower --memory also helps.".into()
        }
        Advice::CountOrDropAllele => "--count gives it one row, and `cut -f 1-4,7-` drops those columns".into(),
        Advice::ChooseStrands => "add --strands both for double-stranded DNA, or --strands one if that is meant".into(),
        Advice::RemakeSet(asked) => format!("Make it again from the sequence files: isaw words INPUT {} --length K -o SET", flag(asked)),
        Advice::LengthenSet(length) => format!("Make the set again with isaw words, and a --length above {length}."),
        Advice::StayWithinSet(length) => format!("Ask for up to {length} letters, or make the set again with isaw words and a greater --length."),
        Advice::ShortenSet(length) => format!("Ask for a --length up to {length}."),
        Advice::MaskBeforeSaving => "Give --mask-lower to isaw build or isaw words, and leave it out here.".into(),
        Advice::UseSequence => "Give the sequence file or its index. A set serves query and maw, with no region, and --against.".into(),
        other => other.to_string(),
    }
}

fn worded_reading(advice: &Reading) -> String {
    let sentence = match advice {
        Reading::MendOrReadAs { mend, alphabet, .. } => {
            return format!("{mend}, or read it with --alphabet {alphabet}.");
        }
        Reading::ChooseAlphabet => {
            "Choose with --alphabet dna, protein or text, or give --letters."
        }
        Reading::ChooseOneAlphabet => "Choose one reading for all with --alphabet.",
        Reading::RemoveOrChooseAlphabet => {
            "Remove it, or choose with --alphabet dna or --alphabet protein."
        }
        Reading::ReadAsProtein => "--alphabet protein joins lines",
        Reading::ReadAsText => "--alphabet text reads every line as it is",
        Reading::ReadAsBytes => "Add --alphabet bytes to read it as a letter.",
        Reading::KeepLowerCase => "without --mask-lower they are read",
        Reading::UnmaskOrChooseAlphabet => {
            "Leave --mask-lower out, or choose --alphabet dna or --alphabet protein."
        }
        Reading::ConfirmText => "add --alphabet text if that is meant",
        Reading::ChooseDnaOrProtein => "--alphabet dna or --alphabet protein says which",
        Reading::GiveAsRanges => {
            "Give a sequence file here and this one after --bed, or read it with --alphabet text."
        }
        Reading::GiveAsList => {
            "Give the files themselves, or this list after --files-from, --against-from or --in-all-from."
        }
        Reading::HeadEachLine => "a '>' header above each keeps them apart",
        Reading::ChooseVariants {
            by_sample,
            by_filter,
            ..
        } => match (by_sample, by_filter) {
            (true, true) => "--sample NAME and --pass choose among them",
            (true, false) => "--sample NAME takes those of one",
            (false, _) => "--pass leaves those out",
        },
        Reading::NameDigits => "If digits are its letters, name them, as in --letters 01.",
        Reading::NameTwoLetters => "Name at least two with --letters; they need not all occur.",
        Reading::NameLettersOrAlphabet => "Give only one of the two options.",
        Reading::SplitOrSkip => {
            "Records are linear: cut a feature that crosses the origin in two, or leave it out with \
             --skip-missing. If it does not, check that it was made for this version of the sequence."
        }
        Reading::SplitOrStrand => {
            "Records are linear: cut a range that crosses the origin in two. For the reverse \
             strand, put the smaller number first; it is read forward unless its BED row has the \
             strand '-' and you pass --stranded."
        }
        Reading::SkipMissing => {
            "Check the name, or pass --skip-missing to skip ranges on unknown records."
        }
        other => return other.to_string(),
    };
    sentence.into()
}

fn flag(setting: &Setting) -> String {
    match setting {
        Setting::Alphabet(kind) => format!("--alphabet {kind}"),
        Setting::Letters(letters) if letters.chars().all(char::is_alphanumeric) => {
            format!("--letters {letters}")
        }
        Setting::Letters(letters) => format!("--letters '{}'", letters.replace('\'', r"'\''")),
        Setting::Strands(strands) => format!("--strands {strands}"),
        Setting::Engine(engine) => format!("--engine {engine}"),
        Setting::Mismatches(count) => format!("--mismatches {count}"),
        other => other.to_string(),
    }
}
