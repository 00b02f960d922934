//! `--plot`: a panel for each range, as SVG.

mod draw;
mod panels;
mod path;
mod track;
mod windows;

pub(crate) use path::check_path;
pub(crate) use windows::WindowPlot;
