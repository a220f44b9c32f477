import { expect, test } from "vitest"
import { scratchLog } from "./support"

const { trace } = scratchLog()

// Layouts in the style of common loggers and services, with values of our own: 10 °C, then 15 °C an hour later.
test.each([
    [
        "a USB stick logger",
        "Temp",
        "Shed,Time,Temp(°F),Humidity(%rh),Serial Number / 1,15/03/2024 10:00:00,50.0,40.5,010012345 / 2,15/03/2024 11:00:00,59.0,41.0",
    ],
    [
        "a button logger",
        "Value",
        "Part Number: DS1921 / Mission Start:  Fri Mar 15 10:00:00 CET 2024 / Sample Rate:  every 60 minute(s) /  / Date/Time,Unit,Value / 3/15/24 10:00:00 AM,F,50 / 3/15/24 11:00:00 AM,F,59",
    ],
    ["a soil logger", 4, "0;2024.03.15 10:00;4;10;9,5;1200;202;0 / 1;2024.03.15 11:00;4;15;9,5;1201;202;0"],
    [
        "a weather console",
        "Temp Out",
        "\t\tTemp\tHi\tOut / Date\tTime\tOut\tTemp\tHum / 3/15/24\t11:30a\t10.0\t11.0\t--- / 3/15/24\t12:30p\t15.0\t16.0\t40",
    ],
    [
        "a forecast service",
        "temperature",
        "latitude,longitude,elevation,timezone / 50.1,14.4,200.0,GMT /  / time,temperature_2m (°F),rain (mm) / 2024-03-15T10:00,50.0,0.00 / 2024-03-15T11:00,59.0,0.00",
    ],
    [
        "a national archive",
        "TT_TU",
        "STATIONS_ID;MESS_DATUM;QN_9;TT_TU;RF_TU;eor /   433;2024031523;    3;  10.0;  90.0;eor /   433;2024031600;    3;  15.0;-999;eor",
    ],
    [
        "an archive with hours to 24",
        "T",
        "# SOURCE: a station / # T : temperature / # STN,YYYYMMDD,   HH,    T /   260,20240315,   24,   10 /   260,20240316,    1,   15",
    ],
    [
        "a satellite service",
        "T2M",
        "-BEGIN HEADER- / Dates: 03/15/2024 through 03/16/2024 / -END HEADER- / YEAR,MO,DY,HR,T2M / 2024,3,15,23,10.0 / 2024,3,16,0,15.0",
    ],
    [
        "a solar atlas",
        "T2m",
        "Latitude:\t45.000 / time,G(i),T2m / 20240315:1010,200.5,10.0 / 20240315:1110,300.5,15.0 /  / T2m: 2-m air temperature (degree Celsius)",
    ],
    [
        "a time-series database",
        "temp",
        "#group,false,true,false,false,true / #datatype,string,dateTime,dateTime,double,string / ,result,_start,_time,_value,_field / ,,2024-03-01T00:00:00Z,2024-03-15T10:00:00Z,10,temp / ,,2024-03-01T00:00:00Z,2024-03-15T11:00:00Z,15,temp /  / ,result,_start,_time,_value,_field / ,,2024-03-01T00:00:00Z,2024-03-15T10:00:00Z,40,rh",
    ],
    [
        "a dashboard",
        "Bed",
        'sep=, / "Time","Bed","Roof" / 2024-03-15 10:00:00,50 °F, / 2024-03-15 10:30:00,,3 °F / 2024-03-15 11:00:00,59 °F,',
    ],
    [
        "a cloud feed",
        "value",
        "id,value,feed_id,created_at,lat / 0FA2,15,77,2024-03-15 11:00:00 UTC, / 0FA1,10,77,2024-03-15 10:00:00 UTC,",
    ],
    [
        "a phone app",
        "Temp",
        'Date,Temperature_Celsius(℃),Relative_Humidity(%) / "Mar 15, 2024 10:00",10.0,40 / "Mar 15, 2024 11:00",15.0,41',
    ],
    [
        "a phone app that explains itself",
        "Temp",
        "Timestamp for sample frequency every 60 min min, Temperature_Fahrenheit,Relative_Humidity / 2024-03-15 10:00:00,50,40 / 2024-03-15 11:00:00,59,41",
    ],
    [
        "a home weather station",
        "Temperature",
        'Name;Long;Lat;ModuleName / "Home";14.4;50.1;Outdoor / Timestamp;"Timezone : Europe/Prague";Temperature;Humidity / 1710496800;"2024/03/15 11:00:00";10;40 / 1710500400;"2024/03/15 12:00:00";15;41',
    ],
    [
        "a hand-held meter",
        "Temperature",
        '"Device Name","Meter 2" / "Serial Number","123" /  / "FORMATTED DATE_TIME","Temperature","Relative Humidity" / "YYYY-MM-DD HH:MM:SS","°F","%" / "2024-03-15 10:00:00 AM","50.0","40" / "2024-03-15 11:00:00 AM","59.0","40"',
    ],
    ["a data frame", "temp", ",timestamp,temp / 0,2024-03-15 10:00:00+01:00,10.0 / 1,2024-03-15 11:00:00+01:00,15.0"],
    [
        "a database's history",
        "sensor.bed",
        "entity_id,state,last_updated_ts,unit_of_measurement / sensor.bed,50,1710496800.25,°F / sensor.lamp,on,1710496900.5, / sensor.bed,59,1710500400.25,°F",
    ],
    ["a serial monitor", 2, "10:00:00.000 -> 10.00,40.00 / 11:00:00.000 -> 15.00,41.00"],
    ["a table with no title over its times", "Bed", "\tBed\tRoof / 15.3.2024 10:00\t10\t1 / 15.3.2024 11:00\t15\t2"],
    ["a probe named by its depth", "10", "time,5,10 / 2024-03-15 10:00,1,10 / 2024-03-15 11:00,2,15"],
    [
        "a table with its unit above the name",
        "Air",
        ",°F,% / time,Air,Wet / 2024-03-15 10:00,50,1 / 2024-03-15 11:00,59,2",
    ],
    [
        "a table of two in another language",
        "Teplota",
        "Čas měření;Teplota [°C] / 15. 3. 2024 10:00;10 / 15. 3. 2024 11:00;15",
    ],
    ["a spreadsheet that shows bare day numbers", "Temp", "#,Date Time,Temp / 1,45366.5,10 / 2,45366.54167,15"],
])("%s", (_, column, text) => {
    expect(trace(text, { column })).toBe("0,10 3600,15")
})
