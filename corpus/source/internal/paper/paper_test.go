package paper

import "testing"

func TestNotices(t *testing.T) {
	const abstract = "Hives are kept on roofs."
	for _, notice := range []string{"© 2019 A Press", "(c) 2019 A Press.", "Crown Copyright © 2019.", "Copyright Published by Elsevier B.V.", "(PsycInfo Database Record (c) 2022 APA, all rights reserved)",
		"[ABSTRACT FROM PUBLISHER]", "[ABSTRACT FROM AUTHOR] Copyright of Bees is the property of A Press and so on."} {
		if got := Text("Bees", abstract+" "+notice); got != "Bees\n\n"+abstract {
			t.Errorf("%q gave %q", notice, got)
		}
	}
	for _, whole := range []string{"We saw (a) bees, (b) wasps and (c) 2000 Dutch hives.", "(a) Bees flew. (b) Wasps flew. (c) 2000 hives stood empty.",
		"We counted journals published by Elsevier and others.", "The data were fitted with SPSS© and then plotted."} {
		if got := Text("Bees", whole); got != "Bees\n\n"+whole {
			t.Errorf("%q gave %q", whole, got)
		}
	}
}
