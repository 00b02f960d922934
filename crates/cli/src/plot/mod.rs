//! `--plot`: a panel for each range, as SVG.

mod canvas;
mod frame;
mod lines;
mod panels;
mod path;
mod specific;
mod track;
mod windows;

pub(crate) use path::check_path;
pub(crate) use specific::save_specific;
pub(crate) use windows::WindowPlot;
