//! An index that gives a shortest word absent from any range of a text.
