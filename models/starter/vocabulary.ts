// The words that the starter model knows. Each concept is one dimension of its vectors.
import type { WordTable } from '../manifest.ts';

/** COCO's 80 classes in the detector's order. After each name come its synonyms. */
export const OBJECTS = `
person, people, man, men, woman, women, child, children, kid, boy, girl, baby, human, someone, somebody, guy, lady, crowd, family, friend, player, pedestrian
bicycle, bike, cycle, cyclist, cycling, biking
car, automobile, taxi, cab, suv, van, jeep
motorcycle, motorbike, scooter, moped
airplane, aeroplane, plane, aircraft, jet
bus, coach
train, tram, locomotive
truck, lorry, pickup
boat, ship, yacht, canoe, kayak, ferry, sailboat
traffic light, stoplight
fire hydrant, hydrant
stop sign
parking meter
bench
bird, duck, goose, geese, swan, parrot, cockatoo, pigeon, gull, seagull, chicken, hen, eagle, owl, crow, penguin
cat, kitten, kitty
dog, puppy, pup, doggy, hound
horse, pony, foal
sheep, lamb
cow, cattle, bull, calf, calves
elephant
bear
zebra
giraffe
backpack, rucksack
umbrella, parasol
handbag, purse, bag
tie, necktie
suitcase, luggage
frisbee
ski, skiing, skier
snowboard, snowboarding
ball, sports ball, football, soccer, basketball, volleyball
kite
baseball bat, bat
baseball glove
skateboard, skateboarding
surfboard, surfing, surfer
tennis racket, racket, racquet, tennis
bottle, water bottle, flask
wine glass, glass, wine
cup, mug, coffee, tea, teacup
fork
knife, knives
spoon
bowl
banana
apple
sandwich, burger, hamburger
orange fruit, tangerine, clementine
broccoli
carrot
hot dog, hotdog
pizza
donut, doughnut
cake, birthday cake
chair, seat, armchair, stool
couch, sofa, settee
potted plant, plant, houseplant
bed, bedroom, mattress
table, dining table, desk
toilet
tv, television, monitor, screen
laptop, computer
mouse, computer mouse
remote, remote control
keyboard
phone, cell phone, mobile phone, cellphone, smartphone
microwave
oven, stove
toaster
sink
refrigerator, fridge
book
clock
vase
scissors
teddy bear, teddy, stuffed animal
hair drier, hair dryer, hairdryer
toothbrush`
  .trim()
  .split('\n')
  .map((line) => line.split(', '));

/** A group scores as its best member does. */
export const GROUPS = [
  {
    words: ['animal', 'wildlife'],
    members: ['bird', 'cat', 'dog', 'horse', 'sheep', 'cow', 'elephant', 'bear', 'zebra', 'giraffe'],
  },
  { words: ['pet'], members: ['cat', 'dog'] },
  { words: ['vehicle', 'traffic'], members: ['car', 'motorcycle', 'bus', 'train', 'truck'] },
  { words: ['food', 'meal'], members: ['sandwich', 'broccoli', 'carrot', 'hot dog', 'pizza', 'donut', 'cake'] },
  { words: ['fruit'], members: ['banana', 'apple', 'orange fruit'] },
  { words: ['furniture'], members: ['chair', 'couch', 'bed', 'table'] },
];

/** A pixel takes the name of the nearest of these shades. */
export const COLOURS = [
  {
    words: ['red', 'crimson'],
    shades: [
      [210, 30, 35],
      [140, 20, 25],
    ],
  },
  { words: ['orange'], shades: [[240, 130, 25]] },
  {
    words: ['yellow', 'gold', 'golden'],
    shades: [
      [240, 220, 40],
      [205, 170, 25],
    ],
  },
  {
    words: ['green'],
    shades: [
      [40, 170, 50],
      [40, 95, 35],
      [115, 155, 60],
    ],
  },
  {
    words: ['blue'],
    shades: [
      [35, 70, 215],
      [25, 45, 120],
      [105, 165, 230],
    ],
  },
  {
    words: ['turquoise', 'cyan', 'teal'],
    shades: [
      [50, 200, 200],
      [35, 135, 145],
    ],
  },
  { words: ['purple', 'violet'], shades: [[130, 45, 160]] },
  {
    words: ['pink', 'magenta'],
    shades: [
      [245, 150, 190],
      [230, 50, 170],
    ],
  },
  {
    words: ['brown', 'beige'],
    shades: [
      [115, 70, 35],
      [175, 130, 85],
    ],
  },
  { words: ['black'], shades: [[12, 12, 12]] },
  {
    words: ['grey', 'gray'],
    shades: [
      [65, 65, 65],
      [105, 105, 105],
      [145, 145, 145],
      [185, 185, 185],
    ],
  },
  { words: ['white'], shades: [[235, 235, 235]] },
];

const LIGHT = [
  ['dark', 'night', 'darkness', 'dim'],
  ['bright', 'brightness', 'sunny'],
];

export const THINGS = [...OBJECTS, ...GROUPS.map(({ words }) => words)];
export const CONCEPTS = [...THINGS, ...COLOURS.map(({ words }) => words), ...LIGHT];

const FILLERS = `a an the some any my our your his her their its this that these those of in on at to from with by for and or is
  are was were be near next beside over under up down into there where who which i me we one two three several many few find show
  video videos clip clips shot shots footage scene photo picture image something thing things colour color coloured colored`;

function pluralOf(word: string): string {
  if (/[^aeiou]y$/.test(word)) return `${word.slice(0, -1)}ies`;
  return /(s|x|ch|sh)$/.test(word) ? `${word}es` : `${word}s`;
}

export function wordTable(): WordTable {
  const entries = CONCEPTS.flatMap((words, id) =>
    words.flatMap((word) => [word, pluralOf(word)].map((form) => [form, [id]])),
  );
  const oranges = CONCEPTS.findIndex(([name]) => name === 'orange fruit');
  return {
    phrases: { ...Object.fromEntries(entries), oranges: [oranges] },
    fillers: FILLERS.split(/\s+/),
    negations: ['no', 'not', 'without'],
  };
}
