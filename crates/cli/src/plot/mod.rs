//! `--plot`: pictures of answers, as SVG.

mod avoided;
mod canvas;
mod frame;
mod lines;
mod panels;
mod path;
mod picture;
mod specific;
mod track;
mod tree;
mod windows;

pub(crate) use avoided::AvoidedPlot;
pub(crate) use path::check_path;
pub(crate) use specific::save_specific;
pub(crate) use tree::save_tree;
pub(crate) use windows::WindowPlot;
