/** Gates of stdgates.inc and qelib1.inc that no calibration here offers, in built-in ones and up to a global phase. */
export const COMPOSITE_GATES = `
gate cy a, b { sdg b; cx a, b; s b; }
gate ch a, b { ry(-pi/4) b; cz a, b; ry(pi/4) b; }
gate crz(t) a, b { rz(t/2) b; cx a, b; rz(-t/2) b; cx a, b; }
gate cry(t) a, b { ry(t/2) b; cx a, b; ry(-t/2) b; cx a, b; }
gate crx(t) a, b { h b; crz(t) a, b; h b; }
gate cp(t) a, b { p(t/2) a; crz(t) a, b; }
gate cphase(t) a, b { cp(t) a, b; }
gate cu(t, f, l, g) a, b { p(g) a; cp(l) a, b; cry(t) a, b; cp(f) a, b; }
gate cu1(t) a, b { cp(t) a, b; }
gate cu3(t, f, l) a, b { cu(t, f, l, 0) a, b; }
gate csx a, b { h b; cp(pi/2) a, b; h b; }
gate rzz(t) a, b { cx a, b; rz(t) b; cx a, b; }
gate rxx(t) a, b { h a; h b; rzz(t) a, b; h a; h b; }
gate ccx a, b, c { h c; cp(pi/2) b, c; cx a, b; cp(-pi/2) b, c; cx a, b; cp(pi/2) a, c; h c; }
gate cswap a, b, c { cx c, b; ccx a, b, c; cx c, b; }
`;
