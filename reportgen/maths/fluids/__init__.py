"""Properties of fluids: `properties` says what may be asked and given, and `states` asks CoolProp."""
