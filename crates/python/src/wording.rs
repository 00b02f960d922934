//! The libraries' errors and notices, with their advice in terms of Python's arguments.

use tasks::formats::Advice as Reading;
use tasks::{Advice, Error, Notice, Setting};

pub(crate) fn error(error: &Error) -> String {
    advised(&error.message(), error.advice())
}

pub(crate) fn notice(notice: &Notice) -> String {
    advised(notice.message(), notice.advice())
}

/// One line, since a `KeyError` would print a line end as `\n`.
fn advised(message: &str, advice: Option<&Advice>) -> String {
    match advice {
        Some(advice) => format!("{message}. {}", worded(advice)),
        None => message.into(),
    }
}

fn worded(advice: &Advice) -> String {
    match advice {
        Advice::Reading(advice) => worded_reading(advice),
        Advice::Rebuild { asked: Setting::Engine(engine), .. } if !engine.is_saved() => {
            worded(&Advice::UseUnsaved(*engine))
        }
        Advice::Rebuild { asked, .. } => {
            format!("Open the sequence file with {}, and save that.", argument(asked))
        }
        Advice::OneStrandOrDna { .. } => {
            "Leave strands out, or pass alphabet='dna' if it is DNA.".into()
        }
        Advice::UseUnsaved(engine) => {
            format!("To use it, open the sequence file with engine='{engine}' each time.")
        }
        Advice::ListUpTo(length) => {
            format!("Ask absent_word for one word, or pass a length up to {length}.")
        }
        Advice::ShortenRangeOrWords => {
            "Ask for a shorter range, or pass a short max_length such as 12. For DNA, a lower memory= also helps.".into()
        }
        Advice::ChooseStrands => {
            "Pass strands='both' as you open or make it, for double-stranded DNA, or strands='one' if that is meant."
                .into()
        }
        Advice::RemakeSet(asked) => {
            format!("Make it again with WordSet.from_files and {}.", argument(asked))
        }
        Advice::LengthenSet(length) => {
            format!("Make the set again with WordSet.from_files and a length above {length}.")
        }
        Advice::StayWithinSet(length) => format!(
            "Ask for up to {length} letters, or make the set again with WordSet.from_files and a \
             greater length."
        ),
        Advice::ShortenSet(length) => format!("Pass a length up to {length}."),
        Advice::MaskBeforeSaving => "Pass mask_lower when you open the sequence file, and leave it out here.".into(),
        Advice::UseSequence => "Open it with isaw.WordSet.open.".into(),
        other => other.to_string(),
    }
}

fn worded_reading(advice: &Reading) -> String {
    let sentence = match advice {
        Reading::MendOrReadAs { mend, alphabet, .. } => {
            return format!("{mend}, or pass alphabet='{alphabet}'.");
        }
        Reading::ChooseAlphabet => "Pass alphabet='dna', 'protein' or 'text', or pass letters.",
        Reading::ChooseOneAlphabet => "Pass alphabet, to choose one reading for all.",
        Reading::RemoveOrChooseAlphabet => "Remove it, or pass alphabet='dna' or 'protein'.",
        Reading::ReadAsProtein => "Pass alphabet='protein' to join the lines.",
        Reading::ReadAsText => "Pass alphabet='text' to read every line as it is.",
        Reading::ReadAsBytes => "Pass alphabet='bytes' to read it as a letter.",
        Reading::KeepLowerCase => "Leave mask_lower out to read them.",
        Reading::UnmaskOrChooseAlphabet => {
            "Leave mask_lower out, or pass alphabet='dna' or 'protein'."
        }
        Reading::ConfirmText => "Pass alphabet='text' if that is meant.",
        Reading::ChooseDnaOrProtein => "Pass alphabet='dna' or 'protein' to say which.",
        Reading::GiveAsRanges => {
            "Open a sequence file and pass this one as its ranges, or pass alphabet='text'."
        }
        Reading::GiveAsList => "Pass the paths that it holds, in a list.",
        Reading::ChooseVariants {
            by_sample,
            by_filter,
            ..
        } => match (by_sample, by_filter) {
            (true, true) => "Pass sample and passing=True to choose among them.",
            (true, false) => "Pass sample to take those of one.",
            (false, _) => "Pass passing=True to leave those out.",
        },
        Reading::NameDigits => "If digits are its letters, name them, as in letters='01'.",
        Reading::NameTwoLetters => {
            "Name at least two, as in letters='ab'; they need not all occur."
        }
        Reading::NameLettersOrAlphabet => "Pass only one of letters and alphabet.",
        Reading::SplitOrSkip => {
            "Records are linear: cut a feature that crosses the origin in two, or leave it out with \
             skip_missing=True. If it does not, check that it was made for this version of the sequence."
        }
        Reading::SplitOrStrand => {
            "Records are linear: cut a range that crosses the origin in two. For the reverse \
             strand, put the smaller number first; it is read forward unless its BED row has the \
             strand '-' and you pass stranded=True."
        }
        Reading::SkipMissing => {
            "Check the name. Among many ranges, skip_missing=True skips those on unknown records."
        }
        other => return other.to_string(),
    };
    sentence.into()
}

fn argument(setting: &Setting) -> String {
    match setting {
        Setting::Alphabet(kind) => format!("alphabet='{kind}'"),
        Setting::Letters(letters) => format!("letters={letters:?}"),
        Setting::Strands(strands) => format!("strands='{strands}'"),
        Setting::Engine(engine) => format!("engine='{engine}'"),
        Setting::Mismatches(count) => format!("mismatches={count}"),
        other => other.to_string(),
    }
}
