//! Decompression on a thread of its own, while the parser has the bytes that came before.

use std::io::{self, Cursor, Read};
use std::sync::mpsc::{self, Receiver, Sender};
use std::thread::{self, Scope};

use super::Lookahead;
use crate::error::{Error, Result};

const CHUNK_LEN: usize = 256 << 10;
/// Enough for the decoder to go on while the parser waits for a core.
const CHUNKS: usize = 16;

/// Whether [`read_ahead`] may be used. BGZF is inflated on a pool, which for a new thread is the
/// global one. A caller in a pool might be what that pool is waiting for.
pub(crate) fn can_read_ahead() -> bool {
    rayon::current_thread_index().is_none() && rayon::current_num_threads() > 1
}

/// The same `bytes`, read by another thread. That ends soon after the result is dropped.
pub(crate) fn read_ahead<'scope>(
    scope: &'scope Scope<'scope, '_>,
    mut bytes: Lookahead<'scope>,
) -> Result<Lookahead<'scope>> {
    let ((fill, filled), (empty, emptied)) = (mpsc::channel(), mpsc::channel());
    let read_all = move || {
        for mut chunk in std::iter::repeat_n(Vec::new(), CHUNKS).chain(emptied) {
            chunk.resize(CHUNK_LEN, 0);
            let read = bytes.read(&mut chunk);
            let is_last = !matches!(read, Ok(1..));
            let chunk = read.map(|len| Cursor::new(chunk).take(len as u64));
            if fill.send(chunk).is_err() || is_last {
                return;
            }
        }
    };
    let started = thread::Builder::new().spawn_scoped(scope, read_all);
    started.map_err(|_| Error::out_of_memory())?;
    let chunk = None;
    Ok(Lookahead::new(Chunks {
        filled,
        empty,
        chunk,
    }))
}

/// A buffer, of which only the start is filled.
type Chunk = io::Take<Cursor<Vec<u8>>>;

struct Chunks {
    filled: Receiver<io::Result<Chunk>>,
    empty: Sender<Vec<u8>>,
    chunk: Option<Chunk>,
}

impl Read for Chunks {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if let Some(used) = self.chunk.take_if(|chunk| chunk.limit() == 0) {
            // If the other thread has ended, it needs no more room.
            let _ = self.empty.send(used.into_inner().into_inner());
        }
        if self.chunk.is_none() {
            self.chunk = self.filled.recv().ok().transpose()?;
        }
        self.chunk.as_mut().map_or(Ok(0), |chunk| chunk.read(out))
    }
}
