use tasks::{Ranges, Settings, Source};

fn main() -> Result<(), tasks::Error> {
    // A sequence file or a saved index, as for the command.
    let lambda = Source::open("samples/lambda.fa", &Settings::default())?;
    let ranges = Ranges::default().bed("samples/parts.bed")?;
    lambda.shortest_absent_word(ranges)?.try_for_each(|row| {
        println!("{} {} {} {}", row.name, row.start, row.end, row.answer);
        Ok(())
    })
}
