//! `isaw variants`.

use tasks::Source;
use tasks::limits::VARIANT_WORD_LEN;

use crate::args::{Variants, check_one_stdin};
use crate::failure::{Failure, Outcome};
use crate::output::Table;

pub(crate) fn run(args: &Variants) -> Outcome {
    if args.length > VARIANT_WORD_LEN {
        return Err(Failure::call(format!(
            "--length is past the limit of {VARIANT_WORD_LEN} letters"
        )));
    }
    args.rows.check(!args.count)?;
    let mut paths = vec![("SOURCE", &*args.ranges.source)];
    paths.extend(args.vcf.iter().map(|vcf| ("--vcf", &**vcf)));
    paths.extend(args.bed.path.iter().map(|bed| ("--bed", &**bed)));
    check_one_stdin(paths.into_iter().chain(args.references.paths()))?;
    let variants = match &args.vcf {
        Some(vcf) => tasks::Variants::open(vcf)?.skip_missing(args.ranges.skip_missing),
        None => tasks::Variants::all_snvs(args.ranges.select(&args.bed)?),
    };
    let variants = variants.pass(args.pass).haplotypes(args.haplotypes);
    let variants = args.sample.iter().fold(variants, tasks::Variants::sample);
    let references = args.references.open()?;
    let source = Source::open(&args.ranges.source, &args.reading.settings())?;

    let table = Table::new(&args.rows, &source);
    if args.count {
        let rows = source.count_variant_words(variants, references, args.length)?;
        table.write(rows)
    } else {
        let rows = source.variant_words(variants, references, args.length)?;
        table.write(rows)
    }
}
