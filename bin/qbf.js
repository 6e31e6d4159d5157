#!/usr/bin/env node
require('../dist/bundle/qbf.js');
