import pytest

from api_schemas.faults import InvalidInputError
from services.importing.reading import import_files
from tests.services.importing.saved_files import (
    ITEMS,
    SETTINGS,
    csv,
    instance_of,
)

TASKS = csv("tasks", "ID,Duration\na,1\nb,1")


def questions(*files):
    with pytest.raises(InvalidInputError) as caught:
        import_files([SETTINGS, *files])
    columns = (column for table in caught.value.readings for column in table.columns)
    return {column.header: column.candidates for column in columns if column.candidates}


@pytest.mark.parametrize(
    ("name", "text", "field"),
    [
        ("bom", "Parent,Component,Menge\nDOOR,HINGE,3", "quantity"),
        ("bom", "Parent,Component,Ilość\nDOOR,HINGE,3", "quantity"),
        ("needs", "Activity,Item,No. required\na,DOOR,3", "quantity"),
        ("bom", "Parent,Component,Qty,Batch size\nDOOR,HINGE,30,10", "base_quantity"),
        ("bom", "Parent,Component,Qty,Ausschuss\nDOOR,HINGE,3,5", "scrap"),
        ("bom", "Parent,Component,Qty,Einheit\nDOOR,TRIM,2400,mm", "quantity_unit"),
        ("bom", "Parent,Component,Qty,Flag\nDOOR,TRIM,2,\nDOOR,HINGE,2,Deleted", "status"),
        ("bom", "Parent,Component,Qty,Aktiv\nDOOR,TRIM,2,ja\nDOOR,HINGE,2,nein", "status"),
        ("bom", "Parent,Component,Qty,Art\nDOOR,TRIM,2,Phantom", "bill_type"),
        ("parts", "Item,LT,Price,PE\nKEY,1,85,1000", "price_unit"),
        ("parts", "Item,LT,Price,Qty,Stufe\nKEY,1,8,1,1\nPIN,1,8,1,2", "level"),
        ("parts", "Item,LT,Price,Order cots\nKEY,1,8,9", "order_cost"),
        ("parts", "Item,LT,Price,Minimum purchase\nKEY,1,8,90", "min_order_quantity"),
        ("schedule", "ID,Duration,Vorgänger\nc,1,\nd,1,c", "predecessors"),
        ("schedule", "ID,Duration,Needs first\nc,1,\nd,1,c", "predecessors"),
        ("schedule", "ID,Duration,Predecessor,Predecessor 2\nc,1,,\nd,1,c,a", "predecessors"),
        ("schedule", "ID,Duration,Predecessors,Logic\nc,1,,\nd,1,c,c SS+2", "link_type"),
        ("schedule", "ID,Duration,Predecessors,Offset\nc,1,,\nd,1,c,2", "lag"),
        ("schedule", "ID,Duration,Gliederungsebene\nc,1,1\nd,1,2", "outline_level"),
        ("schedule", "ID,Duration,Expedited days\nc,4,2", "min_duration"),
        ("bom", "Parent,Component,Qty,Per\nDOOR,HINGE,30,10", "base_quantity"),
        ("bom", "Parent,Quantity,Component,Component quantity\nDOOR,10,HINGE,30", "quantity"),
        ("bom", "Item code,Qty,Goes into\nHINGE,3,DOOR", "parent"),
        ("bom", "Parent,Component,Qty,Rev\nDOOR,HINGE,3,A\nDOOR,HINGE,4,B", "bill"),
        ("bom", "Parent,Component,Qty,Role\nDOOR,TRIM,2,By-product", "status"),
        ("parts", "Item,LT,Unit price,Cost\nKEY,1,9,4", "unit_cost"),
        ("parts", "Item,LT,Price,Lead time 2\nKEY,9,8,2", "lead_time"),
        ("schedule", "ID,Duration,Start day\nc,1,0\nd,1,4", "earliest_start"),
        ("bom", "Parent,Component,Qty,Partia\nDOOR,HINGE,30,10\nDOOR,TRIM,5,10", "base_quantity"),
        ("parts", "Item,LT,Price,Za\nKEY,1,85,1000", "price_unit"),
        ("links", "Predecessor,Successor,Kind\na,b,SS", "type"),
        ("links", "Predecessor,Successor,Wait\na,b,3", "lag"),
        ("project types", "ID,Rate,Due,Liquidated damages\nhouse,1,9,500", "delay_penalty"),
    ],
)
def test_an_unread_column_that_could_change_the_plan_is_asked_about(name, text, field):
    last_header = text.partition("\n")[0].rpartition(",")[2]
    assert questions(ITEMS, TASKS, csv(name, text)) == {last_header: [field]}


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("bom", "Parent,Component,Position,Weight,Note\nDOOR,HINGE,10,0.2,brass"),
        ("bom", "Parent,Component,Menge\nDOOR,HINGE,1"),
        ("bom", "Parent,Component,Qty,Einheit,Operation\nDOOR,HINGE,3,St,20"),
        ("parts", "Item,LT,Price,On hand,Safety stock,Order code,Size\nKEY,1,8,100,10,77,M"),
        ("bom", "Parent,Component,Qty,Rev\nDOOR,HINGE,3,A\nDOOR,TRIM,4,B"),
        ("parts", "Item,LT,Unit cost,Purchase price,Reorder point\nKEY,1,8,TBD,ask"),
        ("bom", "Parent,Component,Qty,Weight per unit,Notes\nDOOR,HINGE,3,1.5,optional"),
        ("parts", "Item,LT,Price,Order quantity\nKEY,1,8,50"),
        ("parts", "Item,LT,Price,Type,Status,Unit\nKEY,1,8,Kit,In review,box"),
        ("schedule", "ID,Duration,Crew size,Priority,Status\n1,1,2,1,Done\n2,1,1,2,Blocked"),
        ("schedule", "ID,Duration,Predecessors,Owner,Float\nc,1,,SF,3\nd,1,c,Jo,0"),
    ],
)
def test_a_column_that_cannot_change_the_plan_is_not(name, text):
    instance = instance_of(SETTINGS, ITEMS, TASKS, csv(name, text))
    assert len(instance.activities) == 2 + 2 * (name == "schedule")
