//! Any region against any names: no panic, a range inside a record, and the same range again when
//! it is written back in full.

#![no_main]

use formats::Names;
use isaw::{Alphabet, TextBuilder};
use libfuzzer_sys::fuzz_target;

const RECORD_LEN: usize = 2000;

// The first line is the region, and the others are the names.
fuzz_target!(|lines: &str| {
    let mut lines = lines.split('\n');
    let asked = lines.next().unwrap_or_default();
    let mut builder = TextBuilder::new(Alphabet::dna());
    for name in lines.take(8) {
        if builder.start_record(name).is_ok() {
            builder.push_breaks(RECORD_LEN).unwrap();
        }
    }
    let text = builder.build();
    // With no names, the text is one empty record.
    if text.is_empty() {
        return;
    }
    let names = Names::new(&text);
    match names.region(asked) {
        Ok(region) => {
            assert!(region.start() < region.end() && region.end() <= RECORD_LEN);
            let start = region.range().start - region.start();
            let record = text.records().find(|record| record.range().start == start);
            let (found, name) = (record.unwrap().name(), region.name());
            assert_eq!(
                found.trim_start_matches("chr"),
                name.trim_start_matches("chr")
            );

            let in_full = format!("{{{name}}}:{}-{}", region.start() + 1, region.end());
            assert_eq!(names.region(&in_full).unwrap().range(), region.range());
        }
        Err(error) => assert!(error.to_string().matches(char::is_control).count() <= 1),
    }
});
