//! `isaw variants`.

use tasks::limits::VARIANT_WORD_LEN;
use tasks::{Inputs, Source};

use crate::args::{Variants, check_one_stdin};
use crate::failure::{Failure, Outcome};
use crate::output::Table;

pub(crate) fn run(args: &Variants) -> Outcome {
    if args.length > VARIANT_WORD_LEN {
        return Err(Failure::call(format!(
            "--length is past the limit of {VARIANT_WORD_LEN} letters"
        )));
    }
    let against = args.against.iter().map(|path| ("--against", &**path));
    check_one_stdin(
        [("SOURCE", &*args.source), ("--vcf", &*args.vcf)]
            .into_iter()
            .chain(against),
    )?;
    let variants = tasks::Variants::open(&args.vcf)?.skip_missing(args.skip_missing);
    let references = args
        .against
        .iter()
        .try_fold(Inputs::default(), Inputs::path)?;
    let source = Source::open(&args.source, &args.reading.settings())?;

    let table = Table::new(&args.rows, &source);
    if args.count {
        let rows = source.count_variant_words(variants, references, args.length)?;
        table.write(rows)
    } else {
        let rows = source.variant_words(variants, references, args.length)?;
        table.write(rows)
    }
}
