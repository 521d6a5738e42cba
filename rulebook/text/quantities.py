"""The units that make a number a quantity."""

SYMBOLS = (
    r"km/h|kmh|kph|mph|m/s[²2]?|km|mm|cm|m|min|ms|sec|s|h|kg|kN|t|kV|V|kA|mA|kW|MW|[kMG]?Hz|kPa|bar|dB|yds?|ft|°[CF]?"
)
WORDS = (
    r"(?:kilo|centi|milli)?met(?:re|er)s?|miles?|yards?|chains?|feet|foot|inch(?:es)?|(?:milli)?seconds?|minutes?"
    r"|hours?|(?:working |calendar )?days?|weeks?|months?|years?|tonnes?|tons?|volts?|amps?|degrees?|per ?cent|times"
    r"|axles?|wagons?|vehicles?|coach(?:es)?|cars?|trains?|persons?|people"
    r"|(?:chilo|centi|milli)?metr[oi]|second[oi]|minut[oi]|or[ae]|giorn[oi]|settiman[ae]|mes[ei]|ann[oi]"
    r"|tonnellat[ae]|grad[oi]|volt[ae]|assi|carri|veicol[oi]|tren[oi]"
)
UNIT = rf"(?:[%‰]|(?:(?i:{SYMBOLS}|{WORDS}))(?![\w/]))"
