//! `windows --plot`: takes the rows as they are written, and sums them into tracks.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::Path;

use tasks::{Place, Source};

use super::track::{Tiling, Track, TrackBuilder};
use super::{draw, panels};
use crate::failure::{Failure, Outcome};

pub(crate) struct WindowPlot<'s> {
    source: &'s Source,
    tiling: Tiling,
    /// The ranges, with a panel or without.
    total: usize,
    rows_seen: usize,
    /// The tracks that still lack windows, each with the number of the row that is its first.
    open: VecDeque<(usize, TrackBuilder<'s>)>,
    done: Vec<Track>,
}

impl<'s> WindowPlot<'s> {
    pub(crate) fn new<'p>(
        source: &'s Source,
        places: impl Iterator<Item = Place<'p>>,
        size: usize,
        step: usize,
    ) -> Self {
        let tiling = Tiling { size, step };
        let numbered = places.scan(0, |rows: &mut usize, place| {
            let first_row = *rows;
            *rows += tiling.count(&place);
            Some((first_row, place))
        });
        let (kept, total) = panels::longest(numbered, |(_, place)| place.in_text().len());
        let width = draw::panel_width(kept.len());
        let open = kept.into_iter().map(|(first_row, place)| {
            (
                first_row,
                TrackBuilder::new(source.text(), &place, tiling, width),
            )
        });
        Self {
            source,
            tiling,
            total,
            rows_seen: 0,
            open: open.collect(),
            done: Vec::new(),
        }
    }

    /// Takes the next row: its window, and the length of that window's shortest absent word.
    pub(crate) fn add(&mut self, window: Range<usize>, length: usize) {
        if let Some((first_row, track)) = self.open.front_mut()
            && *first_row <= self.rows_seen
        {
            track.add(window, length);
            let whole = self.open.pop_front_if(|(_, track)| track.is_whole());
            self.done.extend(whole.map(|(_, track)| track.build()));
        }
        self.rows_seen += 1;
    }

    pub(crate) fn save(self, path: &Path) -> Outcome {
        let svg = draw::svg(self.source, &self.done, self.tiling, self.total);
        let svg = svg.map_err(|error| Failure::about(path.display(), error))?;
        Ok(tasks::replace_file(path, svg.as_bytes())?)
    }
}
