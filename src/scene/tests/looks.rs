use super::*;
use crate::scene::Rgb;

const RED: Option<Rgb> = Some([255, 0, 0]);
const GREEN: Option<Rgb> = Some([0, 255, 0]);

fn colours(records: &[&str]) -> Vec<Option<Rgb>> {
    scene_of(records).placed().map(|(instance, item)| instance.style_of(item).colour).collect()
}

fn drawn(records: &[&str]) -> Vec<i64> {
    scene_of(records).placed().map(|(_, item)| item.entity.pointer()).collect()
}

#[test]
fn colours_are_standard_or_defined_in_percent() {
    let records = ["116,0,0,0,0;", "colour=2: 116,0,0,0,0;", "colour=-7: 116,0,0,0,0;", "314,100,20,0;"];
    assert_eq!(colours(&records), [None, RED, Some([255, 51, 0])]);
}

#[test]
fn the_hierarchy_flag_says_whose_colour_wins() {
    let with = |instance: &str| {
        colours(&[
            "colour=3: 116,0,0,0,0;",
            "116,1,0,0,0;",
            "308,0,1HA,2,1,3;",
            "form=10: 406,6,0,0,0,0,0,1;",
            instance,
        ])
    };
    assert_eq!(with("colour=2: 408,5,0,0,0,1;"), [RED, RED]);
    assert_eq!(with("colour=2 status=00000001: 408,5,0,0,0,1;"), [GREEN, RED]);
    assert_eq!(with("colour=2 status=00000002: 408,5,0,0,0,1,0,1,7;"), [GREEN, RED]);
    assert_eq!(with("408,5,0,0,0,1;"), [GREEN, None]);
}

#[test]
fn a_composites_pieces_may_keep_their_colours() {
    let with = |composite: &str| colours(&["colour=3: 110,0,0,0,1,0,0;", "110,1,0,0,2,0,0;", composite]);
    assert_eq!(with("colour=2: 102,2,1,3;"), [RED]);
    assert_eq!(with("colour=2 status=00000001: 102,2,1,3;"), [GREEN, RED]);
}

#[test]
fn pointers_decide_what_is_drawn_and_flags_do_not() {
    let (line, dependent) = ("110,0,0,0,1,0,0;", "status=00010000: 110,0,0,0,1,0,0;");
    assert_eq!(drawn(&[dependent]), [1]);
    assert_eq!(drawn(&[line, "122,1,0,1,0;"]), [3]);
    assert_eq!(drawn(&[line, "308,0,1HA,1,1;"]), [0; 0]);
    assert_eq!(drawn(&[line, "form=7: 402,1,1;", "308,0,1HA,1,3;"]), [0; 0]);
    assert_eq!(drawn(&["status=00000500: 110,0,0,0,1,0,0;"]), [0; 0]);
}

#[test]
fn a_member_of_several_groups_is_drawn_once_even_if_they_form_a_ring() {
    assert_eq!(drawn(&["116,0,0,0,0;", "form=7: 402,2,1,5;", "form=7: 402,2,1,3;"]), [1]);
}

#[test]
fn blanking_hides_an_entity_and_what_depends_on_it() {
    assert_eq!(drawn(&["status=01000000: 116,0,0,0,0;", "116,0,0,0,0;"]), [3]);
    let group = [
        "status=00010000: 116,0,0,0,0;",
        "status=00020000: 116,0,0,0,0;",
        "form=7 status=01000000: 402,2,1,3;",
    ];
    assert_eq!(drawn(&group), [3]);
    assert_eq!(drawn(&["status=01010000: 110,0,0,0,1,0,0;", "102,1,1;"]), [3]);
}

#[test]
fn real_size_divides_by_the_model_space_scale() {
    let mut global = Global::new(crate::iges::Unit::from_flag(1).unwrap());
    global.set(Global::SCALE, 0.125);
    assert_eq!(TestFile(Document::new(global)).scene().mm_per_unit, 8.0 * 25.4);
}
