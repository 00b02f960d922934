//! rkyv field wrappers whose bytes depend on none of rkyv's features.

use rkyv::rancor::{Fallible, Source};
use rkyv::rend::u64_le;
use rkyv::ser::{Writer, WriterExt};
use rkyv::with::{ArchiveWith, DeserializeWith, SerializeWith};
use rkyv::{Archive, Deserialize, Place, Serialize};

use crate::span::Span;

/// Archives a `usize`, `u64` or `u32` field as a little-endian 64-bit integer.
#[derive(Debug)]
pub struct Le;

impl<T: Copy + TryInto<u64>> ArchiveWith<T> for Le {
    type Archived = u64_le;
    type Resolver = u64;

    fn resolve_with(_: &T, value: u64, out: Place<u64_le>) {
        out.write(value.into());
    }
}

impl<T, S> SerializeWith<T, S> for Le
where
    T: Copy + TryInto<u64, Error: std::error::Error + Send + Sync + 'static>,
    S: Fallible<Error: Source> + ?Sized,
{
    fn serialize_with(field: &T, _: &mut S) -> Result<u64, S::Error> {
        (*field).try_into().map_err(S::Error::new)
    }
}

impl<T, D> DeserializeWith<u64_le, T, D> for Le
where
    T: TryFrom<u64, Error: std::error::Error + Send + Sync + 'static>,
    D: Fallible<Error: Source> + ?Sized,
{
    fn deserialize_with(field: &u64_le, _: &mut D) -> Result<T, D::Error> {
        T::try_from(field.to_native()).map_err(D::Error::new)
    }
}

/// Archives a `Vec` of structs behind a 64-bit pointer. Opening visits each, so keep it short.
#[derive(Debug)]
pub struct List;

impl<T: Archive> ArchiveWith<Vec<T>> for List {
    type Archived = Span<T::Archived>;
    type Resolver = usize;

    fn resolve_with(field: &Vec<T>, position: usize, out: Place<Self::Archived>) {
        Span::emplace(position, field.len(), out);
    }
}

impl<T: Serialize<S>, S: Fallible + Writer + ?Sized> SerializeWith<Vec<T>, S> for List {
    fn serialize_with(field: &Vec<T>, serializer: &mut S) -> Result<usize, S::Error> {
        let resolvers = field.iter().map(|item| item.serialize(serializer));
        let resolvers = resolvers.collect::<Result<Vec<_>, _>>()?;
        let position = serializer.align_for::<T::Archived>()?;
        for (item, resolver) in field.iter().zip(resolvers) {
            // SAFETY: the resolver is this item's, and the writer is aligned: it was aligned above,
            // and a type's size is a multiple of its alignment.
            unsafe { serializer.resolve_aligned(item, resolver)? };
        }
        Ok(position)
    }
}

impl<T, D> DeserializeWith<Span<T::Archived>, Vec<T>, D> for List
where
    T: Archive<Archived: Deserialize<T, D>>,
    D: Fallible + ?Sized,
{
    fn deserialize_with(field: &Span<T::Archived>, from: &mut D) -> Result<Vec<T>, D::Error> {
        // The file's size would not bound the number of items that take no room.
        const { assert!(size_of::<T::Archived>() > 0) };
        let items = field.as_slice().iter();
        items.map(|item| item.deserialize(from)).collect()
    }
}
