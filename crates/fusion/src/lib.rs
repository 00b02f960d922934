//! Static, dynamic and succinct fusion trees over 64-bit keys.
