//! Pictures, as an XML parser sees them.

use std::fmt;

use touton_draw::{DrawError, Move, Network, OrderName, Picture, Recipe, Style};
use touton_order::Listing;

fn texts(svg: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let texts = document.descendants().filter(|node| node.has_tag_name("text"));
    texts.map(|node| node.text().unwrap_or_default().into()).collect()
}

/// The heights at which each coloured strand starts and ends.
fn strands(svg: &str) -> Vec<[u32; 2]> {
    let document = roxmltree::Document::parse(svg).unwrap();
    let paths = document.descendants().filter(|node| node.attribute("stroke-width") == Some("4"));
    let ends = |outline: &str| {
        let heights = Vec::from_iter(
            outline.split(',').skip(1).map(|it| it.split([' ', 'C']).next().unwrap()),
        );
        [heights[0], heights[3]].map(|height| (height.parse::<u32>().unwrap() - 76) / 28)
    };
    let mut strands = Vec::from_iter(paths.map(|node| ends(node.attribute("d").unwrap())));
    strands.sort();
    strands
}

fn two_rows(first: &[usize], second: &[usize], step: Option<&str>) -> String {
    let mut svg = String::new();
    let rows = [(first, None), (second, step.map(|it| it.parse::<Move>().unwrap()))];
    Picture::new().rows(rows, 3, 1, &mut svg).unwrap();
    svg
}

#[test]
fn a_listing_shows_its_title_ranks_and_values() {
    let listing = Recipe::new(OrderName::Lex).counts(&[2, 1]).listing().unwrap();
    let mut svg = String::new();
    Picture::new().listing(&listing.span().skip(1_u8), &mut svg).unwrap();
    assert_eq!(texts(&svg), ["lex, counts 2,1", "1", "1", "2", "1", "2", "2", "1", "1"]);
}

#[test]
fn strands_follow_the_move_or_else_the_values() {
    assert_eq!(
        strands(&two_rows(&[0, 0, 1], &[1, 0, 0], Some("shift 3"))),
        [[0, 1], [1, 2], [2, 0]]
    );
    assert_eq!(strands(&two_rows(&[0, 0, 1], &[1, 0, 0], None)), [[0, 2], [1, 1], [2, 0]]);
    assert_eq!(strands(&two_rows(&[0, 2], &[2, 1], None)), [[1, 0]]);
}

#[test]
fn titles_and_labels_stay_text() {
    let mut svg = String::new();
    let picture = Picture::new().title("<b>\0").labels(&["a&\n".into()]);
    picture.rows([([0], None)], 1, 1, &mut svg).unwrap();
    assert_eq!(texts(&svg)[..2], ["<b>\\u{0}", "1: a&\\n"]);
}

#[test]
fn what_cannot_be_drawn_is_refused_before_anything_is_written() {
    let mut svg = String::new();
    let one = |row: &[usize]| [(row.to_vec(), None)];
    let endless = std::iter::repeat(([0], None));
    let picture = Picture::new();
    assert!(matches!(picture.rows(endless, 1, 1, &mut svg), Err(DrawError::TooManyRows { .. })));
    assert!(matches!(
        picture.rows(one(&[0]), 257, 1, &mut svg),
        Err(DrawError::RowsTooLong { .. })
    ));
    assert!(matches!(
        picture.rows(one(&[2]), 1, 2, &mut svg),
        Err(DrawError::BadRow { row: 0, .. })
    ));
    let too_far = [([0], "flip 2".parse().ok())];
    assert!(matches!(picture.rows(too_far, 1, 1, &mut svg), Err(DrawError::BadRow { .. })));
    assert!(matches!(picture.rows(one(&[]), 0, 0, &mut svg), Err(DrawError::Order(_))));
    assert_eq!(Picture::new().wrap(0).rows(one(&[0]), 1, 1, &mut svg), Err(DrawError::EmptyBand));
    let ribbons = Picture::new().style(Style::Ribbons).rows(one(&[0]), 1, 1, &mut svg);
    assert!(matches!(ribbons, Err(DrawError::NotSigned { k: 1, .. })));
    let network = picture.network(&Network::new(7).unwrap(), &mut svg);
    assert!(matches!(network, Err(DrawError::TooManyRows { limit: 1000, .. })));
    assert_eq!(svg, "");
}

#[test]
fn a_failed_write_is_an_error() {
    struct Full;
    impl fmt::Write for Full {
        fn write_str(&mut self, _: &str) -> fmt::Result {
            Err(fmt::Error)
        }
    }
    let drawn = Picture::new().network(&Network::new(2).unwrap(), &mut Full);
    assert_eq!(drawn, Err(DrawError::Write(fmt::Error)));
}
