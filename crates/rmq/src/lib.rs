//! Range minimum queries in about two bits an element, without the array.
