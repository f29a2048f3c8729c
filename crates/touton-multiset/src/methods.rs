//! How a `Scheme` becomes a listing.

/// Makes a `Scheme` a `Source` and a `Listing`. The type must have the private methods `shape`,
/// `description` and `exact_count`. By default it walks by `Scheme::advance` and the vector kernel.
macro_rules! listing {
    ($name:ident) => {
        listing!($name, filler: $crate::blocks::filler, stepper: $crate::cursor::stepper);
    };
    ($name:ident, filler: $filler:path, stepper: $stepper:path) => {
        touton_order::author::impl_row_listing!($name {
            width: |listing| listing.shape().width,
            value_count: |listing| listing.shape().values,
            count: Self::exact_count,
        });

        const _: () = {
            use alloc::boxed::Box;

            use touton_order::OrderError;
            use touton_order::author::{Converter, Description, Filler, Source, Stepper};
            use touton_order::kernel::FillRequest;
            use $crate::cursor::RowCursor;

            impl Source for $name {
                fn describe(&self) -> Description {
                    self.description()
                }

                fn small_count(&self) -> Option<u128> {
                    self.shape().small_count
                }

                fn converter(&self) -> Box<dyn Converter> {
                    Box::new(RowCursor::new(self))
                }

                fn filler(&self, request: &FillRequest<'_>) -> Result<Box<dyn Filler>, OrderError> {
                    $filler(self, request)
                }

                fn stepper(&self) -> Box<dyn Stepper> {
                    $stepper(self)
                }
            }
        };
    };
}

pub(crate) use listing;
