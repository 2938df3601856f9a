"""Orders in number fields, their ideals and class groups. PARI is loaded only when one of those needs it."""
