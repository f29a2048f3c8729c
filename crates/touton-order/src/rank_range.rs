use core::ops::{Range, RangeFrom, RangeFull, RangeInclusive, RangeTo, RangeToInclusive};

use crate::Rank;

/// A range of any form, whose bounds are unsigned integers, [`Rank`]s or references to them.
pub trait RankRange {
    /// The first rank and the rank after the last, where they are given.
    fn bounds(self) -> (Option<Rank>, Option<Rank>);
}

macro_rules! ranges {
    ($($form:ident $(<$bound:ident>)? |$range:ident| $bounds:expr;)*) => {$(
        impl$(<$bound: Into<Rank>>)? RankRange for $form$(<$bound>)? {
            fn bounds(self) -> (Option<Rank>, Option<Rank>) {
                let $range = self;
                $bounds
            }
        }
    )*};
}

ranges! {
    RangeFull |_all| (None, None);
    Range<T> |range| (Some(range.start.into()), Some(range.end.into()));
    RangeFrom<T> |range| (Some(range.start.into()), None);
    RangeTo<T> |range| (None, Some(range.end.into()));
    RangeToInclusive<T> |range| (None, Some(range.end.into() + 1_u8));
    RangeInclusive<T> |range| {
        let (first, last) = range.into_inner();
        (Some(first.into()), Some(last.into() + 1_u8))
    };
}
