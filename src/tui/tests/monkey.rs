//! Random keys and clicks at random sizes.

use crossterm::event::{Event, KeyCode, KeyEvent, KeyModifiers, MouseButton, MouseEvent, MouseEventKind};
use proptest::prelude::*;
use proptest::sample::select;

use super::{Desk, key, studies};
use crate::tui::draw::{Colours, Look};

/// All that is bound, but for the keys that start a report or a long search.
const KEYS: &str = "11222334455666ABSWXvv,.←→↑↓←→↑↓\t\t\n\n⎋⎋⌫  hjklHJKL[]<>+-=0?aabcdefFgGimnpQRsuUvwxyz9東";

fn event() -> impl Strategy<Value = Event> {
    use MouseEventKind::*;
    let letters = select(KEYS.chars().collect::<Vec<_>>()).prop_map(|letter| Event::Key(key(letter)));
    let others = select(vec![
        KeyCode::PageDown,
        KeyCode::PageUp,
        KeyCode::Home,
        KeyCode::End,
        KeyCode::Delete,
        KeyCode::BackTab,
    ]);
    let kinds = select(vec![
        Down(MouseButton::Left),
        Down(MouseButton::Left),
        Drag(MouseButton::Left),
        Up(MouseButton::Left),
        ScrollUp,
        ScrollDown,
    ]);
    let mouse = |(kind, column, row)| Event::Mouse(MouseEvent { kind, column, row, modifiers: KeyModifiers::NONE });
    prop_oneof![
        24 => letters,
        2 => others.prop_map(|code| Event::Key(KeyEvent::from(code))),
        5 => (kinds, 0..120_u16, 0..22_u16).prop_map(mouse),
        1 => prop_oneof![(0..4_u16, 0..4_u16), (0..90_u16, 0..30_u16)].prop_map(|(width, height)| Event::Resize(width, height)),
        4 => (80..170_u16, 24..50_u16).prop_map(|(width, height)| Event::Resize(width, height)),
        2 => Just(Event::Resize(80, 24)),
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 40, ..crate::testing::seeded(32) })]

    #[test]
    fn nothing_panics_and_the_decisions_stay_sound(study in 0..8, plain: bool, events in prop::collection::vec(event(), 120)) {
        let mut desk = match study {
            0 => studies::without_coordinates(),
            1 => studies::without_inputs(),
            2 => studies::of_a_table(),
            3 => studies::with_objectives(1),
            4 => studies::with_objectives(2),
            5 => studies::with_objectives(8),
            _ => Desk::meeting(),
        };
        desk.look = if plain { Look { colours: Colours::None, ascii: true } } else { Look::default() };
        for event in events {
            if let Event::Resize(width, height) = event {
                desk.size = (width, height);
            }
            desk.send(event);
            let bytes = desk.bytes();
            let session = desk.session();
            prop_assert!(session.decisions().misfit(session.table().objectives()).is_none() && !session.pending.gave_up && !bytes.contains("fault of its own"));
            prop_assert!((session.weights().iter().sum::<f64>() - 1.0).abs() < 1e-9);
        }
    }
}
