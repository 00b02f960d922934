//! A module for each command.

pub(crate) mod avoided;
pub(crate) mod build;
pub(crate) mod distance;
pub(crate) mod fragments;
pub(crate) mod info;
pub(crate) mod manual;
pub(crate) mod maw;
pub(crate) mod query;
pub(crate) mod screen;
pub(crate) mod specific;
pub(crate) mod variants;
pub(crate) mod windows;
pub(crate) mod words;
