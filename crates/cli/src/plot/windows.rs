//! `windows --plot`: takes the rows as they are written, and sums them into tracks.

use std::collections::VecDeque;
use std::ops::Range;
use std::path::Path;

use tasks::{Place, Source};

use super::canvas::{self, Canvas, Key, amount};
use super::track::{Tiling, Track, TrackBuilder};
use super::{lines, panels};
use crate::failure::Outcome;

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
    ) -> Outcome<Self> {
        let text = source.text()?;
        let tiling = Tiling { size, step };
        let numbered = places.scan(0, |rows: &mut usize, place| {
            let first_row = *rows;
            *rows += tiling.count(&place);
            Some((first_row, place))
        });
        let (kept, total) = panels::longest(numbered, |(_, place)| place.in_text().len());
        let width = canvas::panel_width(kept.len());
        let open = kept
            .into_iter()
            .map(|(first_row, place)| (first_row, TrackBuilder::new(text, &place, tiling, width)));
        Ok(Self {
            source,
            tiling,
            total,
            rows_seen: 0,
            open: open.collect(),
            done: Vec::new(),
        })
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
        let (kind, Tiling { size, step }) = (self.source.alphabet().kind(), self.tiling);
        let mut title = format!("Shortest absent word in windows of {}", amount(size, kind));
        if step != size {
            title += &format!(", every {}", amount(step, kind));
        }
        let bins = || {
            self.done
                .iter()
                .flat_map(|track| track.bins.iter().flatten())
        };
        let least = bins().map(|bin| bin.least).min().unwrap_or(1);
        let greatest = bins().map(|bin| bin.greatest).max().unwrap_or(1);
        let canvas = Canvas {
            title,
            keys: vec![
                Key(20, lines::LINE, 1, "mean length"),
                Key(150, lines::BAND, 6, "least to greatest"),
                Canvas::gap_key(305, kind),
            ],
            kind,
            strands: self.source.strands(),
            lengths: least..=greatest,
            total: self.total,
        };
        let frames: Vec<_> = self.done.iter().map(|track| &track.frame).collect();
        canvas.save(path, &frames, |number, chart| {
            lines::draw(chart, &self.done[number])
        })
    }
}
