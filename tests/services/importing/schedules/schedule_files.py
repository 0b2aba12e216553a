"""Small schedules in the formats of Microsoft Project and Primavera. They start on a Monday."""

LINK_TYPES = {"FF": 0, "FS": 1, "SF": 2, "SS": 3}
FORMATS = {"h": 5, "d": 7, "ed": 8, "w": 9, "%": 19}
MINUTES = {"h": 60, "d": 480, "ed": 1440, "w": 2400}


def _elements(**fields):
    return "".join(f"<{name}>{value}</{name}>" for name, value in fields.items())


def link(predecessor, kind="FS", lag=0, unit="d"):
    tenths = lag if unit == "%" else lag * MINUTES[unit] * 10
    fields = _elements(
        PredecessorUID=predecessor, Type=LINK_TYPES[kind], LinkLag=tenths, LagFormat=FORMATS[unit]
    )
    return f"<PredecessorLink>{fields}</PredecessorLink>"


def task(uid, length=0, unit="d", *links, level=1, **fields):
    usual = {"UID": uid, "ID": uid, "Name": f"Task {uid}", "OutlineLevel": level}
    duration = {"Duration": f"PT0H{length * MINUTES[unit]}M0S", "DurationFormat": FORMATS[unit]}
    return f"<Task>{_elements(**usual | duration | fields)}{''.join(links)}</Task>"


def calendar(uid, days=5, hours=(("08:00:00", "12:00:00"), ("13:00:00", "17:00:00")), holiday=""):
    shifts = "".join(_elements(WorkingTime=_elements(FromTime=a, ToTime=b)) for a, b in hours)
    week = [
        _elements(DayType=(day + 1) % 7 + 1, DayWorking=int(day < days))
        + (_elements(WorkingTimes=shifts) if day < days else "")
        for day in range(7)
    ]
    if holiday:
        period = _elements(FromDate=f"{holiday}T00:00:00", ToDate=f"{holiday}T23:59:00")
        week.append(_elements(DayType=0, DayWorking=0, TimePeriod=period))
    weekdays = "".join(_elements(WeekDay=day) for day in week)
    return _elements(
        Calendar=_elements(UID=uid, Name=f"C{uid}", IsBaseCalendar=1, WeekDays=weekdays)
    )


def resource(uid, name, **fields):
    return _elements(Resource=_elements(UID=uid, ID=uid, Name=name, **fields))


def assignment(task_uid, resource_uid, units, hours):
    fields = _elements(UID=10 * task_uid + resource_uid, TaskUID=task_uid, ResourceUID=resource_uid)
    return _elements(Assignment=fields + _elements(Units=units, Work=f"PT{hours}H0M0S"))


def project_xml(*tasks, calendars=None, **sections):
    body = _elements(
        Title="House",
        StartDate="2024-01-01T08:00:00",
        CalendarUID=1,
        MinutesPerDay=480,
        MinutesPerWeek=2400,
        Calendars=calendars or calendar(1),
        Tasks="".join(tasks),
        **sections,
    )
    text = f'<Project xmlns="http://schemas.microsoft.com/project">{body}</Project>'
    return "house.xml", f'<?xml version="1.0" encoding="UTF-8"?>{text}'.encode()


def xer(encoding="utf-8", **more_tables):
    """An empty project and two others, on a calendar of four ten-hour days."""
    day = "(0||{}()((0||0(s|07:00|f|17:00)())))"
    week = "".join(day.format(n) if 2 <= n <= 5 else f"(0||{n}()())" for n in range(1, 8))
    start = "2024-01-01 07:00"
    tables = {
        "CALENDAR clndr_id default_flag clndr_name clndr_type day_hr_cnt clndr_data": [
            (1, "Y", "Four tens", "CA_Base", 10, f"(0||CalendarData()((0||DaysOfWeek()({week}))))")
        ],
        "PROJECT proj_id proj_short_name clndr_id plan_start_date export_flag": [
            (3, "DRAFT", 1, start, "Y"),
            (1, "HOUSE", 1, start, "Y"),
            (2, "SHED", 1, start, "Y"),
        ],
        "PROJWBS wbs_id proj_id proj_node_flag wbs_short_name wbs_name seq_num": [
            (3, 3, "Y", "DRAFT", "Draft", 1),
            (4, 1, "N", "EMPTY", "Nothing yet", 2),
            (1, 1, "Y", "HOUSE", "House", 1),
            (2, 2, "Y", "SHED", "Shed", 1),
        ],
        "TASK task_id proj_id wbs_id clndr_id task_code task_name task_type status_code "
        "target_drtn_hr_cnt remain_drtn_hr_cnt": [
            (11, 1, 1, 1, "A10", "Фундамент", "TT_Task", "TK_NotStart", 40, 40),
            (12, 1, 1, 1, "A20", "Стены", "TT_Task", "TK_NotStart", 25, 25),
            (13, 1, 1, 1, "A30", "Сдача", "TT_FinMile", "TK_NotStart", 0, 0),
            (14, 1, 1, 1, "A40", "Надзор", "TT_LOE", "TK_NotStart", 80, 80),
            (21, 2, 2, 1, "B10", "Сарай", "TT_Task", "TK_NotStart", 10, 10),
        ],
        "TASKPRED task_pred_id task_id pred_task_id proj_id pred_proj_id pred_type lag_hr_cnt": [
            (1, 12, 11, 1, 1, "PR_SS", 50),
            (2, 13, 12, 1, 1, "PR_FS", 0),
            (3, 14, 11, 1, 1, "PR_SS", 0),
            (4, 12, 21, 1, 2, "PR_FS", 0),
        ],
    }
    lines = [("ERMHDR", "8.4", "2024-01-01", "Project", "admin", "admin", "db", "PM", "USD")]
    for heading, rows in (tables | more_tables).items():
        name, *fields = heading.split()
        lines += [("%T", name), ("%F", *fields), *(("%R", *row) for row in rows)]
    text = "\r\n".join("\t".join(map(str, line)) for line in [*lines, ("%E",)])
    return "house.xer", text.encode(encoding)


def p6_xml():
    def activity(key, hours):
        fields = _elements(ObjectId=key, Id=f"A{key}", Name="Work", Type="Task Dependent")
        lengths = _elements(PlannedDuration=hours, RemainingDuration=hours, ActualDuration=0)
        return _elements(Activity=fields + lengths + _elements(AtCompletionDuration=hours))

    relationship = _elements(
        ObjectId=1,
        PredecessorActivityObjectId=1,
        SuccessorActivityObjectId=2,
        Type="Finish to Start",
        Lag=40,
    )
    project = _elements(ObjectId=1, Id="HOUSE", PlannedStartDate="2024-01-01T08:00:00")
    project += activity(1, 16) + activity(2, 24) + _elements(Relationship=relationship)
    space = "http://xmlns.oracle.com/Primavera/P6/V8.3/API/BusinessObjects"
    text = f'<APIBusinessObjects xmlns="{space}">{_elements(Project=project)}</APIBusinessObjects>'
    return "house.xml", text.encode()


GANTT_PROJECT = (
    "house.gan",
    b"""<?xml version="1.0" encoding="UTF-8"?>
<project name="House" version="3.3">
  <calendars>
    <day-types><default-week sun="1" mon="0" tue="0" wed="0" thu="0" fri="0" sat="1"/></day-types>
    <date year="" month="1" date="3" type="HOLIDAY"/>
    <date year="2024" month="1" date="4" type="NEUTRAL"/>
  </calendars>
  <tasks>
    <task id="0" name="Shell" start="2024-01-01" duration="7">
      <task id="1" name="Slab" start="2024-01-01" duration="3">
        <depend id="2" type="2" difference="1" hardness="Strong"/>
      </task>
      <task id="2" name="Walls" start="2024-01-08" duration="3"
            thirdDate="2024-03-01" thirdDate-constraint="0"/>
    </task>
    <task id="3" name="Handover" start="2024-01-15" duration="1" meeting="true"/>
  </tasks>
  <resources><resource id="0" name="Mason"/></resources>
  <allocations><allocation task-id="2" resource-id="0" load="50.0"/></allocations>
</project>""",
)
