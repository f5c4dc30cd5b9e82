/**
 * The shipped maps, arranged as BBN drew its logical maps: west is left, and lines run straight between neighbours
 * whatever their length. Each row gives its sites' distances from the left, in the characters of an 80-column screen.
 */

export const DRAWN_LAYOUTS: Record<string, Record<string, number>[]> = {
  'arpanet-1969': [
    { SRI: 20, UTAH: 40 },
    { UCSB: 0, UCLA: 20 },
  ],
  'arpanet-1971': [
    { AMES: 4, SRI: 18, UTAH: 27, ILLINOIS: 37, MIT: 46, LINCOLN: 59, CASE: 73 },
    { UCSB: 11, SDC: 27, 'BBN-TIP': 46, CMU: 73 },
    { STANFORD: 4, UCLA: 18, RAND: 27, BBN: 46, HARVARD: 55, PAOLI: 64, MITRE: 73 },
  ],
  'arpanet-1973': [
    { AMES: 7, SRI: 18, LLL: 25, LBL: 32, UTAH: 39, ILLINOIS: 49, MIT: 59, CCA: 66, BBN: 73 },
    { 'AMES-TIP': 7, XEROX: 18, TYMSHARE: 29, RADC: 39, LINCOLN: 49, 'MIT-IPC': 59, HARVARD: 73 },
    { HAWAII: 2, UCSB: 18, FNWC: 29, CASE: 39, CMU: 49, BELVOIR: 59, ABERDEEN: 73 },
    { UCLA: 18, SDC: 29, GWC: 39, NORSAR: 49, SDAC: 59 },
    { STANFORD: 7, UCSD: 18, USC: 29, DOCB: 39, LONDON: 49, MITRE: 59 },
    { RAND: 18, ARPA: 59, ETAC: 66 },
    { ISI: 18, RML: 44, NBS: 66 },
  ],
};
