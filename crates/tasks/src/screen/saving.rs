//! The files of matched and unmatched reads.

use std::collections::HashSet;
use std::path::{Path, PathBuf};

use formats::Compressor;
use storage::Replacement;

use super::reads::Reads;
use crate::error::{Error, ErrorKind, Result, about};
use crate::paths::{check_not_an_input, identity, is_stdin};
use crate::progress::Stage;
use crate::settings::Settings;

pub(super) struct Saving<'p> {
    /// The unmatched reads and the matched ones. Each has a file for every input, or none.
    files: [Vec<File<'p>>; 2],
    /// The inputs before this one have ended, and so have their files.
    ended: usize,
}

struct File<'p> {
    path: &'p Path,
    open: Option<Compressor<Replacement>>,
    whole: Option<Replacement>,
}

impl<'p> Saving<'p> {
    /// Starts the `outputs`, the unmatched first, for `count` inputs of reads. None may be among
    /// the `inputs`.
    pub(super) fn new(outputs: [&'p [PathBuf]; 2], count: usize, inputs: &[&Path]) -> Result<Self> {
        let refuse = |cause: String| Err(Error::new(ErrorKind::Call, cause));
        let mut seen = HashSet::new();
        for (paths, kind) in outputs.into_iter().zip(["unmatched", "matched"]) {
            if ![0, count].contains(&paths.len()) {
                let given = paths.len();
                return refuse(format!(
                    "the {kind} reads need a file for each input: {count}, and not {given}"
                ));
            }
            for path in paths {
                if is_stdin(path) {
                    return refuse("reads are saved to files, not to standard output".into());
                }
                check_not_an_input(path, inputs)?;
                if identity(path).is_some_and(|identity| !seen.insert(identity)) {
                    return refuse(format!("{} is named twice as an output", path.display()));
                }
            }
        }
        let [unmatched, matched] = outputs.map(|paths| {
            paths
                .iter()
                .map(|path| File::new(path))
                .collect::<Result<_>>()
        });
        let (files, ended) = ([unmatched?, matched?], 0);
        Ok(Self { files, ended })
    }

    pub(super) fn is_wanted(&self) -> bool {
        self.files.iter().any(|files| !files.is_empty())
    }

    /// Saves or passes over the read that `reads` gave last.
    #[inline]
    pub(super) fn save(&mut self, reads: &mut Reads<'_>, is_matched: bool) -> Result {
        for (side, (input, transcript)) in reads.transcripts().enumerate() {
            if side == 0 {
                // An ended file gives up its buffer, so memory does not grow with the inputs.
                self.end_before(input)?;
            }
            let mut file = self.files[usize::from(is_matched)].get_mut(input);
            transcript
                .next_record(|bytes| file.as_mut().map_or(Ok(()), |file| file.push(bytes)))?;
        }
        Ok(())
    }

    #[inline]
    fn end_before(&mut self, input: usize) -> Result {
        while self.ended < input {
            let mut files = (self.files.iter_mut()).filter_map(|files| files.get_mut(self.ended));
            files.try_for_each(File::end)?;
            self.ended += 1;
        }
        Ok(())
    }

    /// No file takes its place until all of them are whole.
    pub(super) fn finish(mut self, settings: &Settings) -> Result {
        let _stage = (self.is_wanted()).then(|| settings.start(Stage::Saving, None));
        self.files.iter_mut().flatten().try_for_each(File::end)?;
        let mut files = Vec::from_iter(self.files.into_iter().flatten());
        for File { path, whole, .. } in &mut files {
            let settled = whole.as_mut().map_or(Ok(()), Replacement::settle);
            settled.map_err(about(path.display()))?;
        }
        settings.check_stop()?;
        files.into_iter().try_for_each(|File { path, whole, .. }| {
            (whole.map_or(Ok(()), Replacement::persist)).map_err(about(path.display()))
        })
    }
}

impl<'p> File<'p> {
    fn new(path: &'p Path) -> Result<Self> {
        let file = Replacement::new(path).map_err(isaw::Error::from);
        let file = file.map_err(about(path.display()))?;
        let open = Compressor::new(path, file).map_err(about(path.display()))?;
        let (open, whole) = (Some(open), None);
        Ok(Self { path, open, whole })
    }

    fn push(&mut self, bytes: &[u8]) -> Result {
        let pushed = self.open.as_mut().map_or(Ok(()), |open| open.push(bytes));
        pushed.map_err(about(self.path.display()))
    }

    fn end(&mut self) -> Result {
        if let Some(open) = self.open.take() {
            self.whole = Some(open.finish().map_err(about(self.path.display()))?);
        }
        Ok(())
    }
}
