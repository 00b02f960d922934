//! `windows --plot`: the length of the shortest absent word along each range, as SVG.

mod draw;
mod track;

use std::cmp::Reverse;
use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::Path;
use std::process;

use isaw::Index;

use crate::commands::windows::Tiling;
use crate::failure::{Failure, Outcome};
use crate::progress;
use crate::selection::Place;
use track::Track;

/// Enough for the chromosomes of most genomes. Of more ranges, the longest are drawn.
const MAX_PANELS: usize = 40;

/// Refuses, before any long work, a path that is surely a slip.
pub(crate) fn check_path(path: &Path) -> Outcome {
    let extension = |path: &Path| {
        let extension = path.extension().unwrap_or_default();
        extension.to_string_lossy().to_lowercase()
    };
    if path.as_os_str() == "-" || ["png", "pdf", "jpg", "jpeg", "svgz"].contains(&&*extension(path))
    {
        return Err(Failure::call(
            "--plot writes an SVG file; give it a name that ends in .svg",
        ));
    }
    if has_content(path) {
        let fault = |error| Failure::about(path.display(), error);
        let mut start = Vec::new();
        let read = File::open(path).and_then(|old| old.take(64).read_to_end(&mut start));
        read.map_err(fault)?;
        // A link's own name says nothing of the file that would be lost.
        let is_named_svg = extension(&path.canonicalize().map_err(fault)?) == "svg";
        let is_data = matches!(start.first(), Some(b'>' | b'@')) || isaw::is_index(&start);
        if is_data || !(is_named_svg || start.starts_with(b"<svg")) {
            let cause = "exists, and is not an SVG file; choose another name for the plot";
            return Err(Failure::about(path.display(), cause));
        }
    }
    match path
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty())
        .map(Path::metadata)
    {
        Some(Err(error)) => Err(Failure::about(path.display(), error)),
        _ => Ok(()),
    }
}

pub(crate) fn save<'a>(
    path: &Path,
    index: &Index,
    places: impl Iterator<Item = Place<'a>>,
    tiling: Tiling,
) -> Outcome {
    let bar = progress::spinner("plotting");
    let (places, total) = longest(places.filter(|place| !place.range.is_empty()));
    let bins = draw::panel_width(places.len());
    let tracks = places
        .into_iter()
        .map(|place| Track::new(index, place, tiling, bins));
    let tracks = tracks.collect::<Outcome<Vec<_>>>()?;
    let svg = draw::svg(index, &tracks, tiling, total);
    let svg = svg.map_err(|error| Failure::about(path.display(), error))?;
    write_whole(path, &svg).map_err(|error| Failure::about(path.display(), error))?;
    drop(bar);
    if total > tracks.len() {
        progress::notice(format!(
            "the plot shows the {MAX_PANELS} longest of {total} ranges"
        ));
    }
    Ok(())
}

fn has_content(path: &Path) -> bool {
    path.metadata()
        .is_ok_and(|old| old.is_file() && old.len() > 0)
}

/// Writes beside the file and renames, so that a failed write leaves the old plot.
fn write_whole(path: &Path, svg: &str) -> io::Result<()> {
    let target = if has_content(path) {
        path.canonicalize()?
    } else if path.symlink_metadata().is_ok() {
        // A pipe or a device must stay what it is, and an empty file has nothing to lose.
        return fs::write(path, svg);
    } else {
        path.to_owned()
    };
    let draft = target.with_file_name(format!(".isaw-plot-{}", process::id()));
    let written = File::create_new(&draft)?.write_all(svg.as_bytes());
    let moved = written.and_then(|()| fs::rename(&draft, target));
    moved.inspect_err(|_| drop(fs::remove_file(&draft)))
}

/// The places that get a panel, in their own order, and the number of all.
fn longest<'a>(places: impl Iterator<Item = Place<'a>>) -> (Vec<Place<'a>>, usize) {
    let (mut kept, mut total) = (Vec::new(), 0);
    let trim = |kept: &mut Vec<(usize, Place<'a>)>| {
        kept.sort_by_key(|(order, place)| (Reverse(place.range.len()), *order));
        kept.truncate(MAX_PANELS);
    };
    for place in places {
        kept.push((total, place));
        total += 1;
        if kept.len() == 2 * MAX_PANELS {
            trim(&mut kept);
        }
    }
    trim(&mut kept);
    kept.sort_by_key(|&(order, _)| order);
    (kept.into_iter().map(|(_, place)| place).collect(), total)
}
