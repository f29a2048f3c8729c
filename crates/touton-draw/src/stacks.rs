//! A stack of pancakes for each row, with a spatula under those that flip next.

use std::fmt;

use touton_order::Move;

use crate::painter::{DrawnRow, Geometry, Painter};
use crate::svg::{FAINT_INK, INK, Page, Paint, Point};

const THICKNESS: f64 = 22.0;
const PITCH: f64 = 24.0;
/// How far the spatula lifts the pancakes on it.
const LIFT: f64 = 7.0;
const HEAD: f64 = 18.0;
const FOOT: f64 = 34.0;

pub struct Stacks<'a> {
    pub shape: &'a Geometry,
}

impl Stacks<'_> {
    fn diameter(&self, index: usize) -> f64 {
        let growth = (56.0 / self.shape.n.max(1) as f64).clamp(3.0, 14.0);
        self.shape.widest + 16.0 + growth * index as f64
    }

    /// A burnt side starts underneath. With more sides, a mark moves along the edge, a step a side.
    fn mark_side(&self, page: &mut Page, at: Point, width: f64, colour: usize) -> fmt::Result {
        let (rim, width) = (THICKNESS / 2.0 - 1.75, width - 5.0);
        let (centre, width) = match self.shape.spelling.k() {
            1 => return Ok(()),
            2 => (Point(at.0, at.1 + [rim, -rim][colour]), width),
            k => {
                let step = width / k as f64;
                let x = at.0 - width / 2.0 + step * (colour as f64 + 0.5);
                (Point(x, at.1 + rim), step.max(1.0))
            }
        };
        page.rect(centre, Point(width, 3.5), 1.5, format_args!(r#"fill="{INK}""#))
    }
}

impl Painter for Stacks<'_> {
    fn cell(&self) -> Point {
        let largest = self.diameter(self.shape.n.saturating_sub(1)).max(48.0);
        Point(largest + 28.0, HEAD + LIFT + PITCH * self.shape.width as f64 + FOOT)
    }

    fn draw(&self, page: &mut Page, corner: Point, column: &DrawnRow) -> fmt::Result {
        let (x, reach) = (corner.0 + self.cell().0 / 2.0, self.cell().0 / 2.0 - 10.0);
        let step = column.step;
        let lifted = if let Some(Move::Flip(flip)) = step { flip.len() } else { 0 };
        let above = |position: usize| corner.1 + HEAD + PITCH * position as f64;
        page.note(Point(x, corner.1 + 6.0), &column.number.to_string())?;
        for (position, (index, colour)) in self.shape.entries(column.row).enumerate() {
            let lift = if position < lifted { 0.0 } else { LIFT };
            let at = Point(x, above(position) + PITCH / 2.0 + lift);
            let (paint, width) = (Paint::of(index), self.diameter(index));
            page.rect(at, Point(width, THICKNESS), 6.0, format_args!(r#"fill="{paint}""#))?;
            self.mark_side(page, at, width, colour)?;
            let text = self.shape.spelling.typeset(index, colour);
            page.text(at, &text, format_args!(r#"font-size="11" fill="{}""#, paint.ink()))?;
        }
        let plate = above(self.shape.width) + LIFT + 1.5;
        let line = |y| format!("M{}L{}", Point(x - reach, y), Point(x + reach, y));
        page.path(line(plate), r##"stroke="#bbbbbb" stroke-width="3" stroke-linecap="round""##)?;
        if lifted > 0 {
            let spatula = format!("{}l8,-9", line(above(lifted) + 2.0));
            let style = r#"stroke-width="2" stroke-linecap="round" stroke-linejoin="round""#;
            page.path(spatula, format_args!(r#"stroke="{FAINT_INK}" {style}"#))?;
        }
        // A lex step's two moves would not fit under a stack.
        match step.filter(|step| !matches!(step, Move::SwapReverse(_))) {
            Some(step) => page.note(Point(x, plate + 12.0), &format!("{step} →")),
            None => Ok(()),
        }
    }
}
