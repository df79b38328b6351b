import { Framer } from '../codec/framer';
import { wireBytes } from '../codec/readable';
import { validate } from './validate';

const HEADER = '34=2|49=A|56=B|52=20250516-14:00:00|';
const ORDER = '11=X|55=SPY|54=1|38=10|40=2|44=1.25|47=C|';
const AUCTION = '55=SPY|54=1|38=10|44=1.25|9383=G|';

function check(text) {
  const framer = new Framer();
  framer.push(wireBytes(text));
  const found = validate(framer.next());
  return found && [found.code ?? found.text, found.tag];
}

test.each([
  ['D', ORDER],
  ['D', `${ORDER}21=1|60=20250516-14:00:00.123456789|77=O|1=ACCT|58=hello|5001=a|5001=b|20000=c|`],
  ['D', `${ORDER}167=OPT|200=202506|205=05|201=1|202=590.|59=W|18=f G|7906=1|9303=O|7901=0202|`],
  ['D', `${ORDER}78=2|79=A|80=5|79=B|80=5|386=0|354=3|355=a|b|`],
  ['D', `5001=in the header|50=DESK|212=1|213=||${ORDER}93=1|89=x|`],
  ['F', '11=Y|41=X|'],
  ['G', '11=Y|41=X|38=5|40=K|'],
  ['H', '11=X|'],
  ['AF', '584=Q|585=7|'],
  ['PI', `${AUCTION}7904=2|11=A|47=F|77=O|11=B|47=C|77=O|59=W|`],
  ['A', '98=0|108=30|553=me|554=secret|384=1|372=D|385=S|9001=Y|'],
  ['E', '66=a type without a table|'],
])('takes %s %s', (type, body) => expect(check(`35=${type}|${HEADER}${body}`)).toBeUndefined());

test.each([
  ['0', '999=HI|', 0, 999],
  ['0', '0=HI|', 0, 0],
  ['0', '-1=HI|', 0, -1],
  ['0', '5000=HI|', 0, 5000],
  ['D', `${ORDER}4999=HI|`, 0, 4999],
  ['1', '', 1, 112],
  ['D', '40=1|54=1|21=3|11=X|', 1, 55],
  ['D', ORDER.replace('40=2|', ''), 1, 40],
  ['D', ORDER.replace('47=C|', ''), 1, 47],
  ['D', `${ORDER}355=abc|`, 1, 354],
  ['0', '55=SPY|', 2, 55],
  ['D', `${ORDER}150=0|`, 2, 150],
  ['D', `${ORDER}58=|`, 4, 58],
  ['D', '11=X|21=4|', 5, 21],
  ['D', `${ORDER}167=BOO|`, 5, 167],
  ['D', `${ORDER}18=f z|`, 5, 18],
  ['D', `${ORDER}205=32|`, 5, 205],
  ['D', `${ORDER}354=9|355=abc|`, 5, 354],
  ...['0,5', '5e-1', '+0.5'].map((price) => ['D', ORDER.replace('1.25', price), 6, 44]),
  ['D', '11=X|38=+200.00|', 6, 38],
  ['D', `${ORDER}126=20040415|`, 6, 126],
  ['D', `${ORDER}432=20250231|`, 6, 432],
  ['D', `${ORDER}200=202513|`, 6, 200],
  ['D', `${ORDER}59=GTC|`, 6, 59],
  ['0', '43=y|', 6, 43],
  ['*', '', 11, undefined],
  ['D', `${ORDER}40=1|`, 'Tag appears more than once', 40],
  ['PI', `${AUCTION}7904=1|11=A|47=F|47=C|`, 'Tag appears more than once', 47],
  ['D', `${ORDER}50=DESK|`, 'Tag specified out of required order', 50],
  ['D', `93=1|89=x|${ORDER}`, 'Tag specified out of required order', 11],
  ['PI', `${AUCTION}7904=1|47=F|11=A|`, 'Tag specified out of required order', 47],
  ['D', `${ORDER}386=3|336=A|336=B|`, 'Incorrect NumInGroup count for repeating group', 386],
])('refuses %s %s', (type, body, reason, tag) => {
  expect(check(`35=${type}|${HEADER}${body}`)).toEqual([reason, tag]);
});
