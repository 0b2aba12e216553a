import pytest

from tests.services.importing.saved_files import csv, instance_of, only_fault, warnings_of


def priced(*costs, separator=";"):
    rows = [["ID", "Lead time", "Holding cost"]]
    rows += [[f"m{at}", "1", f'"{cost}"'] for at, cost in enumerate(costs)]
    return csv("materials", "\n".join(map(separator.join, rows)))


def settings(text):
    return csv("settings", text)


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("1,5", 1.5),
        ("0,125", 0.125),
        ("1234.567", 1234.567),
        ("1.234,50 €", 1234.5),
        ("$1,234.50", 1234.5),
        ("US$ 12", 12),
        ("1\u202f234,5", 1234.5),
        ("CHF 1’234.50", 1234.5),
        ("₹1,23,456", 123456),
        ("1.234.567 kr.", 1234567),
        ("1,5E+03", 1500),
        ("12,- €", 12),
        ("2 EUR/unit", 2),
        ("14/wk", 2),
        ("730 per year", 2),
    ],
)
def test_a_number_is_read_as_it_is_written(text, value):
    assert instance_of(priced(text)).materials[0].holding_cost == value


@pytest.mark.parametrize(
    "text", ["1,2,3", "1.5.2024", "12 34", "5 kg", "25%", "1-2", "1e999", "1k"]
)
def test_what_is_not_one_plain_number_is_refused(text):
    assert only_fault(priced(text)).place.column == "Holding cost"


def test_a_negative_in_brackets_stays_negative():
    assert "-5" in only_fault(priced("($5)")).detail


@pytest.mark.parametrize(
    ("files", "value"),
    [
        ([priced("1.234", "2,5")], 1234),
        ([priced("1.234", "2.5")], 1.234),
        ([priced("1,234", "2.5")], 1234),
        ([priced("$1,234")], 1234),
        ([priced("1.234", separator=",")], 1.234),
        ([priced("1.234"), settings("Decimal mark;comma")], 1234),
    ],
)
def test_three_digits_after_a_mark_follow_the_rest_of_the_file(files, value):
    assert instance_of(*files).materials[0].holding_cost == value


@pytest.mark.parametrize("costs", [["1.234"], ["1,234"], ["1.234", "2,5", "2.5"]])
def test_without_evidence_such_a_number_is_refused(costs):
    fault = only_fault(priced(*costs))
    assert "could be 1.234 or 1234" in fault.detail
    assert (fault.place.row, fault.place.column) == (2, "Holding cost")


def test_between_commas_a_quoted_comma_is_taken_for_thousands_and_that_is_told():
    file = priced("1,234", separator=",")
    assert instance_of(file).materials[0].holding_cost == 1234
    assert "row 2, column C" in warnings_of(file)["decimal_mark_assumed"]


def test_costs_in_two_currencies_are_refused():
    assert instance_of(priced("$5", "5 USD"))
    assert "one currency" in only_fault(priced("$5", "5 €")).detail


@pytest.mark.parametrize(
    ("time_unit", "header", "cell", "periods"),
    [
        ("day", "Lead time", "3 wks", 21),
        ("day", "Lead time (weeks)", "3", 21),
        ("day", "Lead time (weeks)", "3d", 3),
        ("day", "Lead time (business days)", "10", 14),
        ("day", "Lead time", "48 h", 2),
        ("day", "Lead time (w/o transit)", "3", 3),
        ("workday", "Lead time", "14", 14),
        ("workday", "Lead time", "3 wks", 15),
        ("workday", "Lead time (days)", "14", 10),
        ("workday", "Lead time (calendar days)", "55", 40),
        ("workday", "Lead time [working days]", "14 d", 14),
        ("workday", "Lead time", "3 months", 65),
        ("week", "LeadTimeDays", "15", 3),
        ("month", "Lead time", "1 yr", 12),
    ],
)
def test_lead_times_are_converted_to_the_time_unit(time_unit, header, cell, periods):
    materials = csv("materials", f"ID,{header},Holding cost\na,{cell},1")
    instance = instance_of(settings(f"Time unit,{time_unit}"), materials)
    assert instance.materials[0].lead_time == periods


def test_a_conversion_is_told_with_the_other_reading():
    materials = csv("materials", "ID,Lead time (days),Holding cost\na,14,1")
    warning = warnings_of(settings("Time unit,workday"), materials)["unit_converted"]
    assert "7 calendar days = 5 workdays. If they are workdays" in warning


def test_settings_give_the_unit_of_lead_times_and_the_working_week():
    told = settings("Time unit,workday\nLead time unit,calendar days\nWorkdays per week,6")
    materials = csv("materials", "ID,Lead time,Holding cost\na,14,1")
    assert instance_of(told, materials).materials[0].lead_time == 12


@pytest.mark.parametrize(
    ("cell", "workdays"), [("5d", 5), ("2 wks?", 10), ("16 hrs", 2), ("7 edays", 5), ("0 days", 0)]
)
def test_durations_are_working_time_unless_they_say_otherwise(cell, workdays):
    instance = instance_of(settings("Time unit,workday"), csv("tasks", f"ID,Duration\na,{cell}"))
    assert instance.activities[0].duration == workdays


def test_a_unit_column_gives_each_row_its_unit():
    file = csv("materials", "ID,Lead time,LT unit,Holding cost\na,2,Weeks,1\nb,3,days,1\nc,4,,1")
    assert [material.lead_time for material in instance_of(file).materials] == [14, 3, 4]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("ID,Lead time,Holding cost,Time unit\na,2,1,weeks", "which times these units are for"),
        ("ID,Lead time,Holding cost,Currency\na,2,1,EUR\nb,2,1,USD", "one of 'EUR', 'USD'"),
        ("ID,Lead time (min),Holding cost\na,2,1", "minutes or minimum"),
        ("ID,Lead time,Holding cost\na,2,1.200 €", "could be 1.200 or 1200"),
    ],
)
def test_a_unit_that_is_in_doubt_is_refused(text, words):
    assert words in only_fault(csv("materials", text)).detail


def test_m_is_neither_minutes_nor_months():
    assert "write min or mo" in only_fault(csv("tasks", "ID,Duration\na,3m")).detail


def test_rates_follow_their_unit_and_deviations_its_square_root():
    instance = instance_of(
        settings("Time unit,month"),
        csv("types", "ID,Projects per year\nhouse,24"),
        csv("items", "ID,Lead time,Annual holding cost,Demand std per quarter\na,1,6,3"),
    )
    assert instance.project_types[0].rate == 2
    assert instance.materials[0].holding_cost == 0.5
    assert instance.materials[0].demand_std == pytest.approx(3**0.5)


@pytest.mark.parametrize("row", ["Holding rate,25%", "Holding rate,0.25", "Holding rate (%),25"])
def test_a_share_is_a_fraction_or_a_percentage(row):
    assert instance_of(settings(row), priced("1")).annual_holding_rate == 0.25


def test_a_bare_rate_above_one_is_refused():
    assert "add a percent sign" in only_fault(settings("Holding rate,25"), priced("1")).detail


@pytest.mark.parametrize(("scale", "cost"), [("thousands", 2000), ("k€", 2000), ("cents", 0.02)])
def test_a_scale_in_the_header_is_applied(scale, cost):
    file = csv("materials", f"ID,Lead time,Holding cost ({scale})\na,1,2")
    assert instance_of(file).materials[0].holding_cost == cost


def test_other_words_in_brackets_are_told_or_if_they_may_scale_refused():
    table = "ID,Lead time,Holding cost ({})\na,1,2"
    assert "'net'" in warnings_of(csv("materials", table.format("net")))["header_remark_ignored"]
    assert "may scale" in only_fault(csv("materials", table.format("per 100"))).detail


@pytest.mark.parametrize(
    "file",
    [
        csv("materials", "ID,Lead time,Holding cost\na,604800,1"),
        csv("materials", "ID,Lead time (weeks),Holding cost\na,180,1"),
        csv("tasks", "ID,Duration\na,3600"),
        csv("tasks", "ID,Duration,Earliest start\na,1,46020"),
    ],
)
def test_a_time_that_is_implausible_for_its_unit_is_refused(file):
    assert "may be a date, or in another unit" in only_fault(file).detail


def test_a_very_long_time_is_taken_with_its_unit():
    assert instance_of(csv("tasks", "ID,Duration\na,3600 days")).activities[0].duration == 3600
    file = csv("materials", "ID,Lead time (seconds),Holding cost\na,604800,1")
    assert instance_of(file).materials[0].lead_time == 7


@pytest.mark.parametrize(
    "header",
    [
        "Optimistic,Most likely,Pessimistic",
        "Optimistic time (a),Most likely time (m),Pessimistic time (b)",
        "Best case (days),Duration (days),Worst case (days)",
        "Optimistic Dur.,Duration,Pessimistic Dur.",
    ],
)
def test_three_point_estimates_are_read_under_their_usual_headers(header):
    (task,) = instance_of(csv("tasks", f"ID,{header}\na,2.5,4,9")).activities
    assert (task.optimistic_duration, task.duration, task.pessimistic_duration) == (2.5, 4, 9)


def test_the_calendar_in_settings_gives_the_working_week():
    told = settings('Time unit,hour\nWorkdays,Sun to Wed\nHours per day,10\nHolidays,"24.12.2027"')
    instance = instance_of(told, csv("tasks", "ID,Duration\na,1 wk"))
    assert instance.calendar.workdays == ["sunday", "monday", "tuesday", "wednesday"]
    assert instance.calendar.holidays == ["2027-12-24"]
    assert instance.activities[0].duration == 40


def test_a_holiday_whose_day_and_month_could_be_swapped_is_refused():
    assert "not clearly a date" in only_fault(settings("Holidays,1/5/2027"), priced("1")).detail


def test_a_date_in_place_of_periods_is_called_a_date():
    assert (
        "is a date" in only_fault(csv("types", "ID,Rate,Due\na,1,2027-03-01"), priced("1")).detail
    )
